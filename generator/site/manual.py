"""The manual as pages of the site. They are made from the files in docs/, which a wheel carries beside its packages."""

import re
from pathlib import Path

from catalog.labels import Label
from catalog.storage.file_reader import FileReader
from generator.site.builder import TEMPLATES
from generator.site.target import Target

_BESIDE = TEMPLATES.parent
ROOT = _BESIDE if (_BESIDE / "docs" / "growth-search.md").exists() else _BESIDE / "smooth_catalog_manual"
"""The folder with README.md, CHANGELOG.md, CITATION.cff and docs/."""
_FRONT = "---\nhide: [navigation]\n---\n"
_EXAMPLE = r"(?ms)^```.*?^```$"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _without_comments(path: Path) -> str:
    return re.sub(r"(?s)<!--.*?-->", "", _read(path))


def write_manual(target: Target) -> None:
    """Write the folder manual/, whose first page is the README."""
    links = ["[The manual](index.md#manual)"]
    links += [f"[The code]({target.settings.source_url})"] if target.settings.source_url else []
    head = f"{_FRONT}{' · '.join(links)}\n{{: .aside }}\n\n"
    for name, page in (("README.md", "index.md"), ("CHANGELOG.md", "CHANGELOG.md")):
        target.write(f"manual/{page}", head + re.sub(r"\]\(docs/", "](", _read(ROOT / name)))
    for path in (path for path in sorted((ROOT / "docs").rglob("*")) if path.suffix in (".md", ".py", ".png")):
        name = f"manual/{path.relative_to(ROOT / 'docs').as_posix()}"
        target.write(name, head + _without_comments(path) if path.suffix == ".md" else path.read_bytes())
    target.write("manual/CITATION.cff", citation(target))


def citation(target: Target) -> str:
    """CITATION.cff, with the addresses that are known."""
    known = {"url": target.settings.address(""), "repository-code": target.settings.source_url}
    return _read(ROOT / "CITATION.cff") + "".join(f'{key}: "{url}"\n' for key, url in known.items() if url)


def section(page: str, title: str) -> str:
    """A section of the manual, with its examples and its subsections, for a page at the root of the site."""

    def from_the_root(found: re.Match[str]) -> str:
        """The start of a link gets the manual's folder. An example stays as it is."""
        return found[0] if found["anchor"] is None else f"](manual/{page + '#' if found['anchor'] else ''}"

    text = _without_comments(ROOT / "docs" / page)
    headings = [found for found in re.finditer(rf"{_EXAMPLE}|^(?P<level>#+) (?P<title>.*?)$", text) if found["title"]]
    place = [heading["title"] for heading in headings].index(title)
    ends = (later.start() for later in headings[place + 1 :] if len(later["level"]) <= len(headings[place]["level"]))
    body = text[headings[place].end() : next(ends, len(text))]
    return re.sub(rf"{_EXAMPLE}|\]\((?!https:)(?P<anchor>#?)", from_the_root, body)


def with_links(text: str, reader: FileReader, target: Target) -> str:
    """Some of the manual, in which each label that the catalog holds leads to its page. Code stays as it is."""

    def linked(found: re.Match[str]) -> str:
        if not found["label"]:
            return found[0]
        d, n, _ = label = Label.parse(found[0])
        is_held = d in reader.fano_counts if label.is_fano else reader.covers(d, n)
        return f'<a href="{target.address(found[0])}">{label}</a>' if is_held else found[0]

    return re.sub(rf"{_EXAMPLE}|`[^`]*`|\b(?P<label>(?:S\d+\.|R)\d+\.\d+)", linked, text)
