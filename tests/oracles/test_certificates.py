"""polymake confirms the certificates."""

import os
import random
import subprocess

import pytest

from catalog import open_catalog, triangulate
from tests.helpers import HARDEST, program, sql


@pytest.fixture(scope="module")
def sample(record_catalog, wide_entries):
    corrected = sql(record_catalog, "SELECT label FROM polytopes WHERE json_array_length(certificate) > 1")
    with open_catalog(record_catalog) as catalog:
        rng = random.Random(6)
        return [catalog.get(label) for (label,) in rng.sample(corrected, 6)] + rng.sample(wide_entries, 14)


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


def test_polymake_finds_the_same_unimodular_flag_triangulations(sample, tmp_path):
    found = [triangulate(HARDEST), *(entry.triangulation() for entry in sample)]
    answers = [(each.points, each.heights, each.simplices) for each in found]
    calls = (f"report({[[1, *point] for point in points]}, {list(heights)});\n" for points, heights, _ in answers)
    (tmp_path / "check.pl").write_text(SCRIPT + "".join(calls))
    environment = os.environ | {"POLYMAKE_USER_DIR": str(tmp_path / "polymake")}
    command = [program("polymake"), "--script", tmp_path / "check.pl"]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    control, *lines = result.stdout.splitlines()
    assert control.startswith("1 0 ")
    assert lines == [" ".join(["1 1", *sorted(",".join(map(str, s)) for s in cells)]) for *_, cells in answers]
