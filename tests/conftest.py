import os
from pathlib import Path

import pytest
from hypothesis import settings

from catalog import open_catalog
from tests.helpers import generate, unavailable

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=300, database=None)
settings.register_profile("long", deadline=5000, max_examples=20_000, database=None)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="session")
def thesis_output(tmp_path_factory):
    """The result of the main job."""
    output = tmp_path_factory.mktemp("thesis") / "output"
    generate(output, "--limit", 12)
    return output


@pytest.fixture(scope="session")
def thesis_catalog(thesis_output):
    return thesis_output / "catalog.sqlite"


@pytest.fixture(scope="session")
def thesis_entries(thesis_catalog):
    with open_catalog(thesis_catalog) as catalog:
        return list(catalog)


@pytest.fixture(scope="session")
def wide_catalog(tmp_path_factory):
    """All dimensions up to 24 lattice points."""
    output = tmp_path_factory.mktemp("wide")
    generate(output, "--limit", 24, "--no-site", *(f"--dim={d}" for d in range(2, 9)))
    return output / "catalog.sqlite"


@pytest.fixture(scope="session")
def wide_entries(wide_catalog):
    with open_catalog(wide_catalog) as catalog:
        return list(catalog)


@pytest.fixture(scope="session")
def record_catalog(tmp_path_factory):
    """Dimensions 2 and 3 up to 50 lattice points."""
    output = tmp_path_factory.mktemp("record")
    generate(output, "--limit", 50, "--no-site")
    return output / "catalog.sqlite"


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's lists."""
    return Path(os.environ.get("SMOOTH_REFERENCE_DIR") or unavailable("SMOOTH_REFERENCE_DIR is not set"))
