"""PALP: a line with the numbers of rows and columns, then the matrix."""

from collections.abc import Iterable, Iterator

from catalog.entry import Entry


def write(entries: Iterable[Entry]) -> Iterator[str]:
    """The vertices as rows, with the label after the header. A blank line would end PALP's input."""
    for entry in entries:
        yield f"{entry.n_vertices} {entry.dimension} {entry.label}\n"
        yield from (" ".join(map(str, vertex)) + "\n" for vertex in entry.vertices)
