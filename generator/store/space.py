"""How much disk a catalog will take. These are estimates, fitted to catalogs that we wrote; no result rests on them."""

import shutil
from collections.abc import Mapping
from pathlib import Path

from catalog.errors import CatalogError
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION

_GROWTH = {
    2: (100, 680_000, 8.5),
    3: (100, 2_400_000, 6.8),
    4: (81, 570_000, 6.4),
    **dict.fromkeys(range(5, 9), (40, 6_500, 4.3)),
}
"""For each dimension: a limit, about how many entries it has, and how many more points double that."""
_SEVENFOLDS = 350_000_000
_MARGIN = 1.1


def expected_entries(dimension: int, limit: int) -> int:
    """Roughly how many polytopes a search will find."""
    known_limit, count, doubling = _GROWTH[dimension]
    return round(count * 2 ** ((limit - known_limit) / doubling))


def expected_bytes(dimension: int, counts: Mapping[int, int]) -> int:
    """Roughly what entries take in a catalog, with their share of the fans, given their numbers by lattice points."""
    return sum(count * (_row_bytes(dimension, n)) for n, count in counts.items())


def _row_bytes(dimension: int, n_points: int) -> int:
    fans = 0 if dimension == 2 else 9 * dimension**3
    return 340 + n_points * (3 * dimension + 2 + (dimension > 2) * dimension) + fans


def scratch_bytes(dimension: int, n_entries: int) -> int:
    """Roughly what the records of a search take, unsorted and sorted, with the normal forms of the fans."""
    return n_entries * 50 * dimension**2


def fano_bytes(dimension: int) -> int:
    """Roughly what a dimension of the Fano collection takes in the catalog. Its scratch file takes as much."""
    return _SEVENFOLDS if dimension > MAX_CERTIFIED_FANO_DIMENSION else int(3.5 * 18**dimension)


def size(path: Path | None) -> int:
    """What a file takes, which is nothing if it is not there yet."""
    return path.stat().st_size if path and path.exists() else 0


def require(folder: Path, n_bytes: float, option: str = "--output") -> None:
    """Refuse a job for which the disk of a folder, which `option` names, has too little room."""
    needed, free = _MARGIN * n_bytes, shutil.disk_usage(folder).free
    if needed > free:
        raise CatalogError(
            f"this needs an estimated {_shown(needed)} more on the disk of {folder}, which has {_shown(free)} free; "
            f"make room, or choose another {option} or a lower --limit. Finished work is kept"
        )


def _shown(n_bytes: float) -> str:
    return f"{n_bytes / 1e6:,.0f} MB" if n_bytes < 1e9 else f"{n_bytes / 1e9:,.1f} GB"
