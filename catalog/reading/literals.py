"""Points in the literals of programming languages and computer algebra systems."""

from collections.abc import Iterator
from itertools import groupby

from catalog.errors import InputError, excerpt
from catalog.reading.brackets import Group, parse
from catalog.reading.numbers import is_number
from catalog.reading.point_lists import (
    Orientation,
    PointList,
    TokenRow,
    dehomogenized,
    from_blocks,
    integer_matrix,
)

POINT_KEYS = ("vertices", "points", "normal_form", "lattice_points")
_NOT_POINTS = ("ieqs", "eqns", "inequalities", "equations", "facets", "rays", "lines")
_TAKE_ROWS = {"Polyhedron", "LatticePolytope", "Polytope", "convex_hull"}


def read(text: str, split: bool | None) -> list[PointList]:
    """The polytopes in a text without comments."""
    top = parse(text)
    if found := list(_point_lists(top.groups, [])):
        return found
    loose = [vector for group in top.groups if (vector := _vector(group))]
    if not loose:
        raise InputError("the input holds no list of points, such as [[0,0],[1,0],[0,1]]")
    after_first = top.items[top.items.index(next(g for g in top.groups if _vector(g))) :]
    for item in after_first:
        if isinstance(item, str) and is_number(item):
            raise InputError(f"the number {excerpt(item)} stands outside the brackets of the points")
    by_line = [list(rows) for _, rows in groupby(loose, key=lambda row: row[0])]
    blocks = by_line if max(map(len, by_line)) > 1 else [loose]
    return from_blocks(blocks, split, "rows" if top.groups[-1].bracket == "(" else None)


def first_matrix(text: str, line: int) -> list[TokenRow]:
    """The rows of the matrix with which a text starts."""
    rows = _rows(parse(text, line).groups[0])
    if not rows:
        raise InputError(f"line {line}: expected a matrix")
    return rows


def keyed_matrices(text: str) -> dict[str, list[TokenRow]]:
    """The matrices that a text assigns to names, at any depth."""
    found, pending = {}, [parse(text)]
    for group in pending:
        if group.key and (rows := _rows(group)):
            found[group.key] = rows
        else:
            pending += group.groups
    return found


def _vector(group: Group) -> TokenRow | None:
    """The entries of `(1, 2)` or `vector([1, 2])`, if the group is such."""
    inner = group.groups
    if len(inner) == 1 and group.callers and group.callers[0].lower() in ("vector", "point", "tuple"):
        return _vector(inner[0])
    place = f"line {group.line}"
    if inner and all(g.callers and len(g.items) == len(g.words) == 1 for g in inner):  # np.int64(1), ZZ(1)
        entries = [item if isinstance(item, str) else str(item.items[0]) for item in group.items]
        return place, [entry for entry in entries if entry not in ",;\n"]
    if inner or not any(map(is_number, group.words)) or len(_own_rows(group)) > 1:
        return None
    return place, group.words


def _own_rows(group: Group) -> list[TokenRow]:
    """The rows of a Julia matrix, which semicolons or line ends part."""
    ends = ";" if "," in group.items else ";\n"
    rows: list[tuple[str, list[str]]] = []
    line, starts_row = group.line, True
    for item in map(str, group.items):
        line += item == "\n"
        if item in ends:
            starts_row = True
        elif item not in ",\n":
            if starts_row:
                rows.append((f"line {line}", []))
            rows[-1][1].append(item)
            starts_row = False
    return list(rows)


def _rows(group: Group) -> list[TokenRow] | None:
    """The rows of a group that is a matrix."""
    inner = group.groups
    if not inner:
        own = _own_rows(group)
        return own if len(own) > 1 and any(map(is_number, group.words)) else None
    vectors = [_vector(item) for item in inner]
    if not any(vectors) or _vector(group):
        return None
    rows = [vector or (f"line {item.line}", item.words) for vector, item in zip(vectors, inner)]
    stray = group.words if group.bracket != "(" else list(filter(is_number, group.words))
    if stray or any(item.groups and not vector for vector, item in zip(vectors, inner)):
        if any(item.key for item in inner) or any(_rows(item) for item in inner):
            return None
        raise InputError(f"line {group.line}: a list mixes points with {excerpt(stray[0]) if stray else 'other lists'}")
    return rows


def _point_lists(groups: list[Group], callers: list[str], in_call: bool = False) -> Iterator[PointList]:
    keyed = [group for key in POINT_KEYS for group in groups if group.key.lower() == key]
    for group in groups:
        if group.key.lower() in _NOT_POINTS and group.items and (in_call or not keyed):
            raise InputError(f"line {group.line}: a polytope must be given by its points, not by {group.key}")
    for group in [g for g in keyed if g.key == keyed[0].key] or groups:
        context = [*callers, *group.callers]
        rows = _rows(group)
        if rows is None:
            yield from _point_lists(group.groups, context, bool(group.callers))
        elif group.key in ("POINTS", "VERTICES"):
            yield dehomogenized(rows)
        else:
            yield PointList(integer_matrix(rows), _orientation(group, context))


def _orientation(group: Group, callers: list[str]) -> Orientation | None:
    """Macaulay2 takes points as columns; Sage, OSCAR and Magma take rows; a tuple is a point."""
    is_turned = callers.count("transpose") % 2 == 1
    if "convexHull" in callers:
        return "rows" if is_turned else "columns"
    if _TAKE_ROWS.intersection(callers) or group.key.lower() in POINT_KEYS:
        return "columns" if is_turned else "rows"
    return "rows" if group.groups and group.groups[0].bracket == "(" else None
