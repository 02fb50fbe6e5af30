"""The manual's checker and polymake confirm the certificates."""

import gzip
import json
import os
import random
import re
import subprocess
import sys

import pytest

from catalog import open_catalog
from catalog.geometry.ehrhart import sizes
from catalog.geometry.lattice_points import lattice_points
from catalog.geometry.smoothness import smooth_polytope
from catalog.triangulation.check import heights_of, induced_simplices
from tests.helpers import ROOT, program, sql

HARDEST = ROOT / "docs" / "S3.128.1543546.jsonl"


@pytest.fixture
def check(tmp_path):
    manual = (ROOT / "docs" / "triangulations.md").read_text(encoding="utf-8")
    (tmp_path / "check.py").write_text(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    return lambda path: subprocess.run([sys.executable, tmp_path / "check.py", path], capture_output=True, text=True)


@pytest.fixture(scope="module")
def sample(record_catalog, wide_entries):
    corrected = sql(record_catalog, "SELECT label FROM polytopes WHERE json_array_length(certificate) > 1")
    with open_catalog(record_catalog) as catalog:
        rng = random.Random(6)
        return [catalog.get(label) for (label,) in rng.sample(corrected, 6)] + rng.sample(wide_entries, 14)


def test_the_checker_passes_the_downloads(check, thesis_output):
    for dimension, count in ((2, 41), (3, 33)):
        result = check(thesis_output / "site" / "downloads" / f"dimension-{dimension}.jsonl.gz")
        assert result.stdout == f"{count} certificates are right\n"


def test_the_checker_rejects_damage(check, sample, tmp_path):
    def verdict(*lines):
        (tmp_path / "list.gz").write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
        return check(tmp_path / "list.gz")

    assert verdict(*(entry.as_dict() for entry in sample)).stdout == "20 certificates are right\n"
    good = sample[0].as_dict()
    form = good["certificate"][0]
    for damage in ({"certificate": [[0] * 6]}, {"certificate": [[-c for c in form]]}, {"volume": good["volume"] + 1}):
        assert f"AssertionError: {good['label']}" in verdict(good | damage).stderr.replace("('", "")


@pytest.fixture(scope="module")
def hardest():
    """The points, heights and simplices of the certificate that the manual gives, from its vertices."""
    line = json.loads(HARDEST.read_text())
    polytope = smooth_polytope(list(map(tuple, line["vertices"])))
    points = lattice_points(polytope.vertices, polytope.facets)
    assert list(map(list, points)) == line["lattice_points"] and sizes(polytope) == (128, line["volume"])
    heights = heights_of(line["certificate"], points)
    return points, heights, induced_simplices(points, heights, line["volume"])


def test_the_checker_passes_the_certificate_in_the_manual(check, hardest, tmp_path):
    (tmp_path / "list.gz").write_bytes(gzip.compress(HARDEST.read_bytes()))
    assert check(tmp_path / "list.gz").stdout == "1 certificates are right\n"


SCRIPT = """
use application "fan";
sub report {
    my $s = new SubdivisionOfPoints(POINTS => $_[0], WEIGHTS => $_[1]);
    my $complex = new topaz::SimplicialComplex(FACETS => new Array<Set<Int>>(rows($s->MAXIMAL_CELLS)));
    my $unimodular = !grep { abs(det($s->POINTS->minor($_, All))) != 1 } @{$complex->FACETS};
    my $flag = graph::max_cliques($complex->GRAPH->ADJACENCY) == new Set<Set<Int>>($complex->FACETS);
    print join(" ", $unimodular ? 1 : 0, $flag ? 1 : 0, sort map { join(",", @$_) } @{$complex->FACETS}), "\\n";
}
report([[1,-1,-1],[1,0,0],[1,0,1],[1,1,0]], [1,0,1,1]);
"""


def test_polymake_finds_the_same_unimodular_flag_triangulations(sample, hardest, tmp_path):
    found = [entry.triangulation() for entry in sample]
    answers = [hardest, *((each.points, each.heights, each.simplices) for each in found)]
    calls = (f"report({[[1, *point] for point in points]}, {list(heights)});\n" for points, heights, _ in answers)
    (tmp_path / "check.pl").write_text(SCRIPT + "".join(calls))
    environment = os.environ | {"POLYMAKE_USER_DIR": str(tmp_path / "polymake")}
    command = [program("polymake"), "--script", tmp_path / "check.pl"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    control, *lines = result.stdout.splitlines()
    assert control.startswith("1 0 ")
    assert lines == [" ".join(["1 1", *sorted(",".join(map(str, s)) for s in cells)]) for *_, cells in answers]
