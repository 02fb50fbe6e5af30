"""Read a catalog of smooth lattice polytopes. The names here are the whole public API."""

from catalog.api.catalog import Catalog, identify, open_catalog, triangulate
from catalog.api.entry import Entry, NormalFan
from catalog.errors import CatalogError, CatalogWarning, InputError
from catalog.questions.conjecture import Verdict
from catalog.questions.identify import Identification
from catalog.storage.reader import UnknownLabelError
from catalog.triangulation.answer import Triangulation
from catalog.version import __version__

__all__ = [
    "Catalog",
    "CatalogError",
    "CatalogWarning",
    "Entry",
    "Identification",
    "InputError",
    "NormalFan",
    "Triangulation",
    "UnknownLabelError",
    "Verdict",
    "__version__",
    "identify",
    "open_catalog",
    "triangulate",
]
