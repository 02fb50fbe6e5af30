"""Code that builds a polytope in other systems."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.entry import Entry


class Language(NamedTuple):
    """How a system writes a comment, loads its polytopes, and builds one from the rows of a matrix."""

    title: str
    comment: str
    preamble: str
    statement: str
    row: str = "[{}]"
    between_rows: str = ", "
    between_entries: str = ","
    leading: tuple[int, ...] = ()


LANGUAGES = {
    "polymake": Language(
        "polymake",
        "#",
        # A script needs both lines. Unlike `declare $P`, they may also be pasted twice into one shell.
        'use application "polytope";\ndeclare +auto;\n',
        "${name} = new Polytope(POINTS => [{rows}]);",
        leading=(1,),
    ),
    "sage": Language("Sage", "#", "", "{name} = Polyhedron(vertices=[{rows}], base_ring=ZZ)"),
    "macaulay2": Language(
        "Macaulay2",
        "--",
        'needsPackage "Polyhedra";\n',
        "{name} = convexHull transpose matrix {{{rows}}};",
        "{{{}}}",
    ),
    "oscar": Language("OSCAR", "#", "using Oscar\n", "{name} = convex_hull([{rows}])", "{}", "; ", " "),
    "magma": Language("Magma", "//", "", "{name} := Polytope([{rows}]);"),
}


def _statement(language: Language, entry: Entry, name: str) -> str:
    rows = (language.between_entries.join(map(str, (*language.leading, *vertex))) for vertex in entry.vertices)
    code = language.statement.format(name=name, rows=language.between_rows.join(map(language.row.format, rows)))
    return f"{language.comment} {entry.label}\n{code}\n"


def write_one(entry: Entry, language: Language) -> str:
    """Code that names the polytope P."""
    return language.preamble + _statement(language, entry, "P")


def write_list(entries: Iterable[Entry], language: Language) -> Iterator[str]:
    """Code that names each polytope after its label: S3.8.3 becomes S3n8i3, a plain name in all the systems."""
    yield language.preamble
    for entry in entries:
        yield _statement(language, entry, f"S{entry.dimension}n{entry.n_lattice_points}i{entry.position}")
