"""Julia's and OSCAR's arrays: a line with the size and the type, then an element or a row on each line."""

import re

from catalog.errors import InputError
from catalog.reading.numbers import integer
from catalog.reading.places import filled_lines, quoting
from catalog.reading.rows import Parts, TokenRow, check_count
from catalog.reading.typed.inequalities import systems

_HEADER = re.compile(r"([0-9]+)(?:-element|[×x]([0-9]+)) ((?:\w+\.)*[A-Za-z]\w*[{(].*:|IncidenceMatrix)")
MARKS = re.compile(rf"(?m)^ *{_HEADER.pattern} *$")
_ROLES = (
    ("(?i)halfspace", "ieqs"),
    ("(?i)hyperplane", "eqns"),
    ("Incidence", "cones"),
    (r"Union\{.*Ray", ""),
    ("RayVector", "rays"),
    ("PointVector", "vertices"),
    (r"^(Vector|Array)\{(Vector|Array|N?Tuple)\{", "rows"),
    (r"^(\w+\.)*(Matrix|Array|adjoint|transpose|Adjoint|Transpose)\b", "matrix"),
)


def read(text: str) -> list[Parts]:
    """The parts of each thing in a text."""
    lines = filled_lines(text)
    headers = [(i, header) for i, (_, line) in enumerate(lines) if (header := _HEADER.fullmatch(line))]
    if not headers or headers[0][0]:
        raise quoting(*lines[0], "is not understood in Julia's output")
    found: list[Parts] = [{}]
    for (start, header), end in zip(headers, [*(i for i, _ in headers[1:]), len(lines)]):
        role = next((role for pattern, role in _ROLES if re.search(pattern, header[3])), "")
        if not role:
            raise quoting(lines[start][0], header[3], "is not understood in Julia's output")
        rows = (_relations if role in ("ieqs", "eqns") else _rows)(role, header, lines[start + 1 : end])
        check_count(rows, header[1], f"line {lines[start][0]}")
        if role in found[-1]:
            found.append({})
        found[-1][role] = rows
    return found


def _rows(role: str, header: re.Match[str], lines: list[tuple[int, str]]) -> list[TokenRow]:
    rows: list[TokenRow] = []
    for number, line in lines:
        place, element = f"line {number}", re.fullmatch(r"[\[(]([^][()]*)[])]", line)
        if (role == "matrix") == bool(element):
            raise quoting(number, line, "is not understood in Julia's output")
        entries = (element[1].replace(",", " ") if element else line).split()
        if role == "matrix" and str(len(entries)) != header[2]:
            raise InputError(f"{place}: a row has {len(entries)} entries, but {header[2]} are announced")
        rows.append((place, [integer(entry, place) - 1 for entry in entries] if role == "cones" else entries))
    return rows


def _relations(role: str, header: re.Match[str], lines: list[tuple[int, str]]) -> list[TokenRow]:
    space = re.search(r"R\^([0-9]{1,2})\b", header[3])
    if not space:
        raise InputError(f"the line {header[0]!r} does not give the dimension of the space")
    names = ", ".join(f"x{k}" for k in range(1, int(space[1]) + 1))
    rows = []
    for number, line in lines:
        system = systems("\n" * (number - 1) + f"{{({names}) : {line}}}")[0]
        if len(system.inequalities if role == "eqns" else system.equations):
            raise quoting(number, line, "is not understood in Julia's output")
        rows += system.inequalities + system.equations
    return rows
