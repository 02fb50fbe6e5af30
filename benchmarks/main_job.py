"""`generate-catalog --limit 12` beside another installation of it: `python -m benchmarks.main_job COMMAND`.

COMMAND is the path of the other `generate-catalog`. Install both with the same extras, which cost time to import.
It exits with 1 if the two differ in their entries or in the addresses of their pages.
"""

import sys
from functools import partial
from pathlib import Path
from shutil import rmtree

import click

from benchmarks.measuring import Measurement, header, measure, medians, report, temporary_folder
from catalog.fields.record import stored_in
from catalog.storage.file_reader import FileReader


def generate(command: str | Path, output: Path) -> Measurement:
    """One run, into an empty folder."""
    rmtree(output, ignore_errors=True)
    return measure(command, "--limit", 12, "--output", output)


def contents(output: Path, version: int) -> tuple[object, ...]:
    """The values that a format version stores, and the addresses of the pages and of their downloads."""
    site = output / "site"
    paths = [*site.glob("*.html"), *site.glob("polytopes/*"), *site.glob("fans/*")]
    with FileReader(output / "catalog.sqlite") as reader:
        return list(reader.stored(stored_in(version))), {path.relative_to(site) for path in paths}


@click.command()
@click.argument("command", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--times", default=5, show_default=True, help="The runs of each, which take turns.")
def main(command: Path, times: int) -> None:
    """Print the median runs, and the ratio of their times."""
    with temporary_folder() as folder:
        outputs = folder / "ours", folder / "other"
        jobs = partial(generate, "generate-catalog", outputs[0]), partial(generate, command.absolute(), outputs[1])
        medians(*jobs, times=1)  # This fills the caches of bytecode and of fonts.
        ours, other = medians(*jobs, times=times)
        header("`generate-catalog --limit 12`", "Time", "Memory", "Over the other's time")
        report("This installation", ours, other)
        report("The other", other, other)
        with FileReader(outputs[1] / "catalog.sqlite") as reader:
            version = reader.version
        if contents(outputs[0], version) != contents(outputs[1], version):
            sys.exit("The two differ in their entries or their pages.")


if __name__ == "__main__":
    main()
