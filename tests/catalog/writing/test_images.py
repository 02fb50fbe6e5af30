"""Pictures neither depend on the user's process nor change it."""

from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl
import pytest

from catalog.writing import images


@pytest.mark.parametrize("suffix", ["svg", "png"])
def test_the_users_settings_and_threads_change_nothing(suffix, thesis_entries, thesis_output):
    entries = thesis_entries[::6]
    published = [(thesis_output / "site" / "polytopes" / f"{e.label}.{suffix}").read_bytes() for e in entries]
    theirs = {"figure.facecolor": "red", "savefig.bbox": "tight", "path.sketch": (1, 9, 2), "text.usetex": True}
    images._figure.cache_clear()
    with mpl.rc_context(theirs), ThreadPoolExecutor(3) as threads:
        before = dict(dict.items(mpl.rcParams))
        made = list(threads.map(lambda entry: entry.export(suffix), entries))
        assert dict(dict.items(mpl.rcParams)) == before
    assert [each.encode() if suffix == "svg" else each for each in made] == published
