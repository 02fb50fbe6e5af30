"""The user's cache, which holds machine code, unfinished counts, and what was fetched from sites."""

import os
from pathlib import Path

CACHE_VARIABLE = "SMOOTH_CATALOG_CACHE"


def cache_root() -> Path:
    """The cache. It is the user's, since the package's own folder may be read-only."""
    import platformdirs

    return Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("smooth-polytope-catalog")).absolute()
