"""Normaliz input files."""

from collections.abc import Iterable, Iterator

from catalog.entry import Entry


def write(entries: Iterable[Entry]) -> Iterator[str]:
    """Input that asks for the Hilbert basis, and for the Hilbert series, whose numerator is h*."""
    for entry in entries:
        yield f"/* {entry.label} */\namb_space {entry.dimension + 1}\npolytope {entry.n_vertices}\n"
        yield from (" ".join(map(str, vertex)) + "\n" for vertex in entry.vertices)
        yield "HilbertBasis\nHilbertSeries\n"
