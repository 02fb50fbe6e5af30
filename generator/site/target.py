"""Where a site is written, and the addresses in it."""

from dataclasses import dataclass
from pathlib import Path

from catalog.labels import Label
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from generator.site.settings import SiteSettings


@dataclass(frozen=True)
class Target:
    """A catalog, the folder for the source of its site, and the settings."""

    catalog: Path
    source: Path
    settings: SiteSettings

    def paged(self, reader: FileReader) -> list[list[Condition]]:
        """For each dimension, the conditions that select the entries with a page."""
        within = Condition("n_lattice_points", "<=", self.settings.page_limit)
        return [[Condition("dimension", "=", d), within] for d in reader.coverage]

    def has_page(self, label: str) -> bool:
        """Whether an entry has a page and pictures of its own."""
        return Label.parse(label).n_lattice_points <= self.settings.page_limit

    def address(self, label: str) -> str:
        """An entry's page, from the root of the site."""
        return f"polytopes/{label}.html" if self.has_page(label) else f"entry.html?label={label}"

    def fan_address(self, label: str) -> str:
        """A fan's page, from the root of the site."""
        return f"fans/{label}.html" if self.has_page(label) else f"fan.html?label={label}"

    def path(self, name: str) -> Path:
        """The place for a file, in a folder that exists."""
        path = self.source / name
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def write(self, name: str, content: str | bytes) -> None:
        """Write a file."""
        self.path(name).write_bytes(content.encode() if isinstance(content, str) else content)
