"""Writing the static pages of polytopes and fans, and their pictures and downloads."""

from catalog.storage.file_reader import FileReader
from catalog.writing import svg
from catalog.writing.drawing.fans import fan_picture
from catalog.writing.exports import FORMATS
from generator.site import contents
from generator.site.target import Target
from generator.site.templates import write_page

_FORWARDING = (
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>{label}</title>'
    '<script>location.replace("{address}"+location.hash)</script><noscript>'
    '<meta http-equiv="refresh" content="0; url={address}"></noscript><a href="{address}">{label}</a></html>\n'
)


def write_pages(target: Target, labels: list[str]) -> None:
    """Write the page of each labelled entry with its fan's picture, and of each fan that is named after one."""
    with FileReader(target.catalog) as reader:
        for entry in map(reader.get, labels):
            variables = contents.of_polytope(reader, entry)
            write_page(target, f"polytopes/{entry.label}", "static-polytope", **variables)
            target.write(f"polytopes/{entry.label}.fan.svg", svg.write(fan_picture(entry)))
            if entry.fan == entry.label:
                write_page(target, f"fans/{entry.label}", "static-fan", **contents.of_fan(reader, entry))


def write_files(target: Target, labels: list[str]) -> None:
    """Write the downloads of each labelled entry, its picture among them."""
    with FileReader(target.catalog) as reader:
        for entry in map(reader.get, labels):
            for name in contents.file_formats(entry):
                target.write(f"polytopes/{FORMATS[name].file_name(entry)}", FORMATS[name].content(entry))


def write_forwarding_pages(reader: FileReader, target: Target) -> None:
    """Write a redirect to the browser-made page of each entry whose static page a large site leaves out."""
    for row in (row for selection in target.forwarded() for row in reader.values(["label", "fan"], selection)):
        label = row["label"]
        pages = {"polytopes": target.address(label)} | (
            {"fans": target.fan_address(label)} if row["fan"] == label else {}
        )
        for folder, address in pages.items():
            target.write(f"{folder}/{label}.html", _FORWARDING.format(label=label, address=f"../{address}"))
