"""Read a catalog of smooth lattice polytopes. The names here are the whole public API."""

from catalog.api import Catalog, open_catalog
from catalog.database.reader import UnknownLabelError
from catalog.entry import Entry
from catalog.errors import CatalogError, InputError
from catalog.identification import Identification
from catalog.version import __version__

__all__ = [
    "Catalog",
    "CatalogError",
    "Entry",
    "Identification",
    "InputError",
    "UnknownLabelError",
    "__version__",
    "open_catalog",
]
