"""A catalog, open for reading."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Self

from catalog.api.entry import Entry, NormalFan, entry_of, fan_of
from catalog.labels import is_label
from catalog.questions.identify import Identification, identify_points
from catalog.questions.triangulate import triangulate_points
from catalog.storage.query import Condition, conditions_on, field_named
from catalog.storage.reader import Reader
from catalog.triangulation.answer import Triangulation

DEFAULT_PATH = "output/catalog.sqlite"


class Catalog:
    """A catalog file, open for reading. Make one with `open_catalog`."""

    def __init__(self, path: str | os.PathLike[str] = DEFAULT_PATH) -> None:
        self._reader = Reader(Path(path))

    @property
    def limits(self) -> dict[int, int]:
        """For each dimension, the number of lattice points up to which the catalog is complete."""
        return {dimension: held.limit for dimension, held in self._reader.coverage.items()}

    @property
    def missing_fields(self) -> tuple[str, ...]:
        """The fields that a catalog of an older format version lacks."""
        return self._reader.missing_fields

    def get(self, label: str) -> Entry:
        """The entry with a label. `UnknownLabelError` says whether it does not exist or lies past the limit."""
        return entry_of(self._reader, self._reader.get(label))

    def filter(self, *, sort: str | Sequence[str] = (), **fields: Any) -> Iterator[Entry]:
        """The entries whose fields have the given values, in label order unless sorted by fields.

        An integer field also takes `(low, high)`, both included, where None leaves an end open.
        A minus before a sort field reverses it.
        """
        return (entry_of(self._reader, each) for each in self._reader.entries(_conditions(fields), _listed(sort)))

    def records(
        self, *, columns: Sequence[str] | None = None, sort: str | Sequence[str] = (), **fields: Any
    ) -> list[dict[str, Any]]:
        """The entries that `filter` would give, as dictionaries for a data frame, with all their fields or some."""
        names = [field_named(name).name for name in _listed(columns or list(self._reader.fields))]
        return list(self._reader.values(names, _conditions(fields), _listed(sort)))

    def fan(self, label: str) -> NormalFan:
        """The normal fan of the entry with a label."""
        return fan_of(self._reader, self.get(label))

    def count(self, **fields: Any) -> int:
        """How many entries `filter` would give."""
        return self._reader.count(_conditions(fields))

    def identify(self, points: Iterable[Iterable[Any]]) -> Identification:
        """Which polytope the convex hull of some lattice points is."""
        return identify_points(points, self._reader)

    def triangulate(self, points: Iterable[Iterable[Any]]) -> Triangulation:
        """Like the function `triangulate`, with the label and the stored certificate if the catalog has them."""
        return triangulate_points(points, self._reader)

    def close(self) -> None:
        """Release the file."""
        self._reader.close()

    def __getitem__(self, label: str) -> Entry:
        return self.get(label)

    def __contains__(self, label: object) -> bool:
        return isinstance(label, str) and is_label(label) and self.count(label=label) > 0

    def __iter__(self) -> Iterator[Entry]:
        return self.filter()

    def __len__(self) -> int:
        return self._reader.count()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _listed(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _conditions(fields: dict[str, Any]) -> list[Condition]:
    return [condition for name, value in fields.items() for condition in conditions_on(name, value)]


def open_catalog(path: str | os.PathLike[str] = DEFAULT_PATH) -> Catalog:
    """Open a catalog for reading."""
    return Catalog(path)


def triangulate(points: Iterable[Iterable[Any]]) -> Triangulation:
    """A quadratic triangulation of the convex hull of any lattice points, a witness against one, or "undecided"."""
    return triangulate_points(points, None)


def identify(points: Iterable[Iterable[Any]]) -> Identification:
    """The normal form of the convex hull of lattice points, and the map onto it. Only a `Catalog` gives the label."""
    return identify_points(points, None)
