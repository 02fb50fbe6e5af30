"""The page of each polytope, with its pictures and downloads, and of each fan."""

from catalog.storage.reader import Reader
from catalog.writing import images
from catalog.writing.drawing.fans import fan_picture
from catalog.writing.exports import FORMATS
from generator.site import contents
from generator.site.target import Target
from generator.site.templates import write_page


def write_pages(target: Target, labels: list[str]) -> int:
    """Write the pages of some entries, and return how many."""
    with Reader(target.catalog) as reader:
        for entry in map(reader.get, labels):
            for name in contents.file_formats(entry):
                target.write(f"polytopes/{FORMATS[name].file_name(entry)}", FORMATS[name].content(entry))
            target.write(f"polytopes/{entry.label}.fan.svg", images.write(fan_picture(entry), "svg"))
            write_page(
                target, reader, f"polytopes/{entry.label}", "static-polytope", **contents.of_polytope(reader, entry)
            )
            if entry.fan == entry.label:
                write_page(target, reader, f"fans/{entry.label}", "static-fan", **contents.of_fan(reader, entry))
    return len(labels)
