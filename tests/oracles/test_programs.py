"""polymake, PALP, Normaliz, Macaulay2, Sage and pdflatex read our exports and check our facts."""

import os
import random
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest

from catalog import collection, open_catalog
from catalog.storage.file_reader import FileReader
from catalog.writing.exports import FORMATS
from catalog.writing.saving import create, save_each, stream
from generator.site import downloads
from generator.site.settings import DEFAULT_PAGE_LIMIT, SiteSettings
from generator.site.target import CROWDED_PAGE_LIMIT, Target
from tests.helpers import ROOT, box, built_at_random, program, scrambled, toolkit

pytestmark = pytest.mark.slow


def output_of(name, *arguments, folder=None, stdin=None):
    environment = os.environ | {key: str(Path(folder or ".") / key) for key in ("POLYMAKE_USER_DIR", "DOT_SAGE")}
    result = subprocess.run(
        [program(name), *arguments],
        cwd=folder,
        input=stdin or "",
        env=environment,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    return result.stdout


def text_of(entries, name):
    return b"".join(stream(entries, FORMATS[name])).decode()


def test_polymake(thesis_output, thesis_entries, tmp_path):
    folder = shutil.copytree(thesis_output / "site" / "polytopes", tmp_path / "copies")  # load() rewrites XML.
    for name in ("polymake-xml", "polymake-json", "polymake-fan-xml", "polymake-fan-json"):
        create(folder / f"all.{FORMATS[name].suffix}", stream(thesis_entries, FORMATS[name]))
    (folder / "barycenters.txt").write_text("".join(" ".join(map(str, e.barycenter)) + "\n" for e in thesis_entries))
    labels = [entry.label for entry in thesis_entries]
    lines = output_of("polymake", "--script", Path(__file__).with_name("check.pl"), *labels, folder=folder).splitlines()
    facts = [(e.label, "agrees", e.n_lattice_points, e.volume, e.gorenstein_index, *e.f_vector) for e in thesis_entries]
    assert lines[:-4] == [" ".join(map(str, row)) for row in facts for _ in ("XML", "JSON")]
    assert [line.split()[1:] for line in lines[-4:]] == [[str(entry.n_vertices) for entry in thesis_entries]] * 4

    catalog = thesis_output / "catalog.sqlite"
    assert toolkit(catalog, "identify", folder / "saved.poly").stdout.startswith("S3.8.3\n")
    assert toolkit(catalog, "fan", folder / "saved.fan", "--limit", 6).stdout.partition("\n\n")[2].split()[::4] == [
        "S2.3.1",
        "S2.6.1",
    ]


def test_polymake_runs_our_code(thesis_entries, tmp_path):
    def printed(entries, names):
        questions = "".join(f'print ${name}->LATTICE_VOLUME, "\\n";\n' for name in names)
        (tmp_path / "code.pl").write_text(text_of(entries, "polymake") + questions)
        return list(map(int, output_of("polymake", "--script", "code.pl", folder=tmp_path).split()))

    several = thesis_entries[-3:]
    names = [f"S{e.dimension}n{e.n_lattice_points}i{e.position}" for e in several]
    assert printed(several[:1], ["P"]) == [several[0].volume]
    assert printed(several, names) == [entry.volume for entry in several]


@pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")
@pytest.mark.parametrize("name", ["polymake-json", "polymake-xml", "polymake"])
def test_polymake_reads_long_integers_exactly(name, tmp_path):
    sides = [2**31 + 1, 2**53 + 1, 2**63 - 1, 2**63, 2**63 + 1, 2**64 - 1, 2**64 + 1, 10**30 + 1]
    members = list(collection([box(1, side) for side in sides]))
    text = text_of(members, name)
    if name == "polymake":
        loading = text + f"my $all = [{', '.join(f'$Sinput{k + 1}' for k in range(len(sides)))}];"
        volume = "2 * $_->VOLUME"
    else:
        (tmp_path / "data").write_text(text)
        loading, volume = 'use application "polytope"; my $all = load_data("data");', "$_->LATTICE_VOLUME"
    (tmp_path / "code.pl").write_text(loading + f'print {volume}, " ", $_->VERTICES for @$all;')
    printed = output_of("polymake", "--script", "code.pl", folder=tmp_path).split()
    assert printed == [str(x) for e in members for x in (e.volume, *(x for v in e.vertices for x in (1, *v)))]


def test_palp_agrees_on_which_polytopes_are_equivalent(wide_entries):
    def forms(text):
        blocks = re.split(r"(?m)^.*Affine normal form.*\n", output_of("poly.x", "-fA", stdin=text))[1:]
        return [tuple(block.split()) for block in blocks]

    rng = random.Random(5)
    entries = [entry for entry in wide_entries if entry.n_lattice_points <= 18 and entry.dimension <= 4]
    moved = "".join(
        f"{e.n_vertices} {e.dimension}\n" + "".join(" ".join(map(str, v)) + "\n" for v in scrambled(e.vertices, rng, 1))
        for e in entries
    )
    ours = forms(text_of(entries, "palp"))
    assert len(set(ours)) == len(entries) and forms(moved) == ours


def normaliz_output(entry, folder):
    (folder / "one.in").write_text(entry.export("normaliz"))
    output_of("normaliz", "-x=1", "one.in", folder=folder)
    return (folder / "one.out").read_text()


def test_normaliz_and_polymake_confirm_constructions(tmp_path):
    entries = [built_at_random(random.Random(seed)) for seed in range(12)]
    assert max(entry.n_lattice_points for entry in entries) > 1000
    for entry in entries:
        numerator = re.search(r"Hilbert series:\n(.*)\n", normaliz_output(entry, tmp_path))[1]
        assert tuple(map(int, numerator.split())) == entry.h_star[: entry.degree + 1]
    members = list(collection(entries))
    questions = "".join(
        f'print join(" ", map {{ $Sinput{k}->$_ }} qw(SMOOTH LATTICE_VOLUME F_VECTOR CENTROID)), "\\n";\n'
        for k in range(1, 13)
    )
    (tmp_path / "code.pl").write_text(text_of(members, "polymake") + questions)
    printed = output_of("polymake", "--script", "code.pl", folder=tmp_path).replace("true", "1").splitlines()
    assert printed == [" ".join(map(str, (1, e.volume, *e.f_vector, 1, *e.barycenter))) for e in entries]


@pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")
def test_other_programs_load_a_polytope_with_no_label(tmp_path):
    members = list(collection([box(99_999, 100_000, 100_001), box(30, 20), box(4), permutations(range(5))]))
    for name in ("polymake-xml", "polymake-json"):
        save_each(members, FORMATS[name], tmp_path)
    files = [f"polytope-{k}.{suffix}" for k in (1, 2) for suffix in ("xml", "poly")]
    (tmp_path / "load.pl").write_text('use application "polytope"; print load($_)->N_FACETS, " " for @ARGV;')
    assert output_of("polymake", "--script", "load.pl", *files, folder=tmp_path).split() == ["6", "6", "4", "4"]
    (tmp_path / "all.tex").write_text(text_of(members, "latex"))
    assert "Overfull" not in output_of("pdflatex", "-interaction=nonstopmode", "all.tex", folder=tmp_path)


def test_normaliz_confirms_h_star_and_idp(wide_entries, tmp_path):
    for entry in wide_entries[::5]:
        text = normaliz_output(entry, tmp_path)
        numerator = re.search(r"Hilbert series:\n(.*)\n", text)[1]
        assert tuple(map(int, numerator.split())) == entry.h_star[: entry.degree + 1]
        assert (int(re.search(r"(\d+) Hilbert basis elements\n", text)[1]) == entry.n_lattice_points) == entry.is_idp


def test_normaliz_confirms_the_polytopes_that_are_not_ehrhart_positive(record_catalog, tmp_path):
    with open_catalog(record_catalog) as catalog:
        exceptions = list(catalog.filter(is_ehrhart_positive=False))
    assert (len(exceptions), exceptions[0].label) == (20, "S3.42.253")
    for entry in exceptions:
        match = re.search(
            r"Hilbert polynomial:\n(.*)\nwith common denominator = (\d+)", normaliz_output(entry, tmp_path)
        )
        coefficients = tuple(Fraction(int(top), int(match[2])) for top in match[1].split())
        assert coefficients == entry.ehrhart and min(coefficients) <= 0


def test_macaulay2_confirms_quadratic_generation(wide_entries, tmp_path):
    small = [entry for entry in wide_entries if 6 <= entry.n_lattice_points <= 16 and entry.dimension <= 4]
    entries = small[::12] + [entry for entry in small if entry.dimension == 3 and entry.degree > 1][::4]
    script = """
        needsPackage "Polyhedra";
        report = P -> (
            points := apply(latticePoints P, p -> flatten entries p);
            low := min flatten points;
            R := ZZ/101[vars(0..#points - 1)];
            S := ZZ/101[vars(52..52 + #(points#0))];
            I := ker map(S, R, apply(points, p -> S_(prepend(1, apply(p, x -> x - low)))));
            print(toString(#points) | " " | toString max apply(flatten entries mingens I, f -> first degree f)));
        report convexHull transpose matrix {{1,0},{0,1},{-1,-1}};
    """ + "".join(text_of([entry], "macaulay2") + "report P;\n" for entry in entries)
    (tmp_path / "check.m2").write_text(script + text_of(entries[:2], "macaulay2"))
    control, *lines = output_of("M2", "--script", "check.m2", folder=tmp_path).splitlines()
    assert control == "4 3"
    assert all(entry.is_quadratic for entry in entries)
    assert lines == [f"{entry.n_lattice_points} 2" for entry in entries]


def test_pdflatex_compiles_the_appendix_and_the_entries(thesis_output, wide_entries, tmp_path):
    folder = shutil.copytree(thesis_output / "site" / "downloads", tmp_path / "tex")
    largest = [max((e for e in wide_entries if e.dimension == d), key=lambda e: e.n_vertices) for d in range(2, 9)]
    (folder / "entries.tex").write_text(text_of(largest, "latex"))
    pictures = text_of(largest, "tikz").replace("\n%", "\n\n%")
    (folder / "pictures.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{pictures}\end{{document}}"
    )
    for name in ("appendix", "entries", "pictures"):
        log = output_of("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{name}.tex", folder=folder)
        assert f"Output written on {name}.pdf" in log and "Overfull" not in log


def test_pdflatex_compiles_an_appendix_of_the_editions_size(generated, tmp_path):
    limits = {d: DEFAULT_PAGE_LIMIT if d < 4 else CROWDED_PAGE_LIMIT for d in range(2, 9)}
    path = generated("appendix", "--no-site", *(f"--dim={d}:{n}" for d, n in limits.items())) / "catalog.sqlite"
    with FileReader(path) as reader:
        target = Target.of(path, reader, tmp_path, SiteSettings())
    for name in downloads.APPENDIX:
        downloads._write_appendix(target, name)
    log = output_of("pdflatex", "-interaction=nonstopmode", "appendix.tex", folder=tmp_path / "downloads")
    assert "Output written on appendix.pdf" in log


def test_pdflatex_compiles_the_tables_of_answers(thesis_catalog, tmp_path):
    questions = (
        (
            "list",
            "--first",
            9,
            "--columns",
            "label,variety,volume/n_lattice_points,volume % 2,2**degree,h_star,is_fano",
        ),
        ("stats", "--by", "mori_mukai", "--extremes", "nef_value"),
        ("bounds", "h_star[1]", "volume/2"),
    )
    tables = "\n\n".join(toolkit(thesis_catalog, *words, "--format", "latex").stdout for words in questions)
    (tmp_path / "paper.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{amssymb}}\\begin{{document}}{tables}\n\\end{{document}}"
    )
    assert "Output written" in output_of("pdflatex", "-interaction=nonstopmode", "paper.tex", folder=tmp_path)


def test_macaulay2_confirms_the_varieties(wide_entries, tmp_path):
    """The degree comes from Euler characteristics, and the Demazure roots from the sections of each ray's divisor."""
    rng, entries = random.Random(9), []
    for dimension in range(2, 9):
        here = [entry for entry in wide_entries if entry.dimension == dimension]
        entries += rng.sample(here, 3 if dimension < 5 else 1)
    entries += [e for e in wide_entries if e.is_weak_fano and not e.is_fano][:40:20]
    report = """
        K = toricDivisor X; n = dim X; t = {nef_value};
        print toString {{isFano X, isNef(-K), isAmple D, isSmooth X, isComplete X,
            isNef(denominator t * K + numerator t * D), isAmple(denominator t * K + numerator t * D),
            if n < 5 then sum(n + 1, k -> (-1)^(n - k) * binomial(n, k) * chi OO(-k * K)) else "skipped",
            sum(#rays X, i -> hilbertFunction(degree X_i, ring X) - 1)}};
    """
    script = "".join(e.export("macaulay2-variety") + report.format(nef_value=f"{e.nef_value}_QQ") for e in entries)
    (tmp_path / "check.m2").write_text(script + text_of(entries[:2], "macaulay2-variety"))
    lines = output_of("M2", "--script", "check.m2", folder=tmp_path).splitlines()
    facts = (
        [
            e.is_fano,
            e.is_weak_fano,
            *[True] * 4,
            False,
            e.anticanonical_degree if e.dimension < 5 else "skipped",
            e.n_demazure_roots,
        ]
        for e in entries
    )
    assert lines == ["{" + ", ".join(map(str, row)).lower() + "}" for row in facts]
    assert len({(entry.is_fano, entry.is_weak_fano) for entry in entries}) == 3


def test_macaulay2_confirms_the_groebner_bases(wide_entries, tmp_path):
    entries = wide_entries[:1] + random.Random(4).sample([e for e in wide_entries if e.n_lattice_points <= 16], 10)
    entries += [entry for entry in wide_entries if len(entry.certificate) > 1][:1]
    report = """
        S = QQ[s_0..s_(#(L#0))];
        J = ker map(S, R, apply(L, p -> S_(prepend(1, p))));
        print toString {I == J, set G === set flatten entries gens gb J, all(G, g -> leadCoefficient g == 1)};
    """
    (tmp_path / "check.m2").write_text("".join(entry.export("macaulay2-ideal") + report for entry in entries))
    assert output_of("M2", "--script", "check.m2", folder=tmp_path).splitlines() == ["{true, true, true}"] * len(
        entries
    )


def printed_by_sage(exports_and_questions, folder):
    """Each export is a file of its own, which passagemath loads. .ci/run installs that."""
    lines = ["from sage.all__sagemath_polyhedra import *", "from sage.repl.load import load"]
    for number, (export, question) in enumerate(exports_and_questions):
        (folder / f"{number}.sage").write_text(export)
        lines += [f"load('{number}.sage', globals())", f"print({question})"]
    (folder / "questions.py").write_text("\n".join(lines))
    return output_of(ROOT / ".ci" / ".venv" / "bin" / "python", "questions.py", folder=folder).splitlines()


def one_in_each_dimension(entries):
    return list({entry.dimension: entry for entry in entries}.values())


def test_sage_builds_our_polytopes(thesis_entries, wide_entries, tmp_path):
    entries = [*thesis_entries, *one_in_each_dimension(wide_entries)]
    question = "sorted(map(tuple, P.vertices())), P.integral_points_count(), tuple(P.f_vector()[1:-1])"
    lines = printed_by_sage([(entry.export("sage"), question) for entry in entries], tmp_path)
    assert lines == [f"{list(e.vertices)} {e.n_lattice_points} {e.f_vector}" for e in entries]


def test_sage_builds_our_varieties(thesis_entries, wide_entries, tmp_path):
    entries = [*thesis_entries[::3], *one_in_each_dimension(wide_entries)[:4]]
    question = "X.is_smooth(), X.is_complete(), D.is_ample(), (-X.K()).is_ample(), sorted(map(tuple, D.sections()))"
    lines = printed_by_sage([(entry.export("sage-variety"), question) for entry in entries], tmp_path)
    assert lines == [f"True True True {e.is_fano} {list(e.lattice_points)}" for e in entries]


def test_sage_runs_files_of_several_entries_and_the_exports_of_a_divisor(thesis_entries, tmp_path):
    several, variety = thesis_entries[:2], thesis_entries[0].normal_fan()
    exports_and_questions = [
        (text_of(several, "sage"), "S2n3i1.n_vertices(), S2n4i1.n_vertices()"),
        (text_of(several, "sage-variety"), "len(D2n3i1.sections()), X2n4i1.fan().nrays()"),
        (variety.export("sage"), "X.fan().nrays()"),
        ((-variety.canonical_divisor).export("sage"), "len(D.sections())"),
    ]
    assert printed_by_sage(exports_and_questions, tmp_path) == ["3 4", "3 4", "3", "10"]
