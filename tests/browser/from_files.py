"""A test module that imports `root` opens its site from the files only, and never through a server."""

import pytest


@pytest.fixture(scope="module")
def root(site):
    return site.as_uri() + "/"
