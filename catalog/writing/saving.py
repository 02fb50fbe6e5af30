"""Writing entries to a stream, a file or a folder. No file is ever overwritten."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from catalog.errors import InputError
from catalog.fields.record import Record
from catalog.writing.exports import Format


def stream(entries: Iterable[Record], form: Format) -> Iterator[bytes]:
    """The content of one file with all the entries."""
    remaining = iter(entries)
    head = list(islice(remaining, 2))
    if len(head) == 1:
        return iter([form.content(head[0])])
    if form.write_list is None:
        reason = "give a folder, as in --output files/" if head else "none matches"
        raise InputError(f"a {form.title} file holds exactly one entry; {reason}")
    return (part if form.is_binary else part.encode() for part in form.write_list(chain(head, remaining)))


def is_folder(target: str) -> bool:
    """A path is a folder if it is one already, ends in a slash or has no suffix."""
    return Path(target).is_dir() or target.endswith(("/", os.sep)) or not Path(target).suffix


def save_each(entries: Iterable[Record], form: Format, path: Path) -> int:
    """Write a file for each entry into a folder, and return how many."""
    if path.exists() and not path.is_dir():
        raise InputError(f"{path} exists already, and is left alone")
    path.mkdir(parents=True, exist_ok=True)
    count = 0
    for entry in entries:
        file, content = path / form.file_name(entry), form.content(entry)
        if not (file.is_file() and file.read_bytes() == content):
            create(file, [content])
        count += 1
    return count


def create(path: Path, parts: Iterable[bytes]) -> None:
    """Write a new file whole, or not at all."""
    try:
        file = path.open("xb")
    except FileExistsError as error:
        raise InputError(f"{path} exists already, and is left alone") from error
    try:
        with file:
            file.writelines(parts)
    except BaseException:
        path.unlink()
        raise
