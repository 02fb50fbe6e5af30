"""Read a catalog of smooth lattice polytopes. The names here are the whole public API."""

from catalog.api import Catalog, identify, open_catalog, triangulate
from catalog.database.reader import UnknownLabelError
from catalog.entry import Entry
from catalog.errors import CatalogError, InputError
from catalog.identification import Identification
from catalog.normal_fan import NormalFan
from catalog.triangulation.answer import Triangulation
from catalog.version import __version__

__all__ = [
    "Catalog",
    "CatalogError",
    "Entry",
    "Identification",
    "InputError",
    "NormalFan",
    "Triangulation",
    "UnknownLabelError",
    "__version__",
    "identify",
    "open_catalog",
    "triangulate",
]
