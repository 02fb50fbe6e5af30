"""Files with a section for each property: polymake's before XML, and gfan's."""

import re

from catalog.reading.files.lines import cells_of
from catalog.reading.headings import doubt_in
from catalog.reading.named_matrices import CONE_KEYS, POLYMAKE_POINTS, POLYMAKE_PROPERTIES, key_of, read_fields
from catalog.reading.places import Remark, quoting
from catalog.reading.rows import TokenRow, dense_row
from catalog.reading.shapes import Shape

_NAME = re.compile(r"[ \t\"]*([A-Z][A-Z_0-9]+|(?i:rays|(?:max(?:imal)?[ _])?cones))[ \t\":;,]*")
_SPARSE = re.compile(r"\(([0-9]+)\)((?:\s*\([0-9]+ [^()\s]+\))*)")
_TELLING = POLYMAKE_PROPERTIES.difference(POLYMAKE_POINTS, map(str.upper, CONE_KEYS))


def read(text: str) -> list[Shape]:
    """The objects in a text without comments."""
    objects: list[dict[str, list[Remark]]] = [{}]
    titles: list[Remark] = []
    section, kind = titles, ""
    for number, line in enumerate(text.split("\n"), 1):
        if name := _NAME.fullmatch(line):
            key = key_of(name[1]).upper()
            if key in objects[-1]:
                objects.append({})
            section = objects[-1][key] = []
        elif header := re.fullmatch(r"\s*_(application|version|type)\W+(\S+?)[\s,;]*", line):
            kind = header[2] if header[1] == "type" else kind
        elif line.strip(" \t,;"):
            section.append((number, line))
    for number, title in titles:
        if doubt_in([(number, re.sub(r"(?i)fan", "", title))]) or not re.match(r"\W*[^\W\d]", title):
            raise quoting(number, title, "stands before the first section")
    return [read_object(sections, kind) for sections in objects]


def has_marks(text: str) -> bool:
    """A title VERTICES alone over rows of numbers is left to the reader of tables, where the 1 may be missing."""
    names = {key_of(name[1]).upper() for line in text.split("\n") if (name := _NAME.fullmatch(line))}
    if names & _TELLING or names.isdisjoint(POLYMAKE_POINTS):
        return bool(names & _TELLING) and names != {"RAYS"}
    return len(names) > 1 or re.search(r"(?m)^(_type|\([0-9]+\) )", text) is not None


def read_object(sections: dict[str, list[Remark]], kind: str = "") -> Shape:
    """The polytope or fan of properties, each given by the lines that polymake prints for it."""
    line = next((number for lines in sections.values() for number, _ in lines), 1)
    return read_fields(sections, _rows, f"line {line}", kind)


def _rows(lines: list[Remark], name: str) -> list[TokenRow]:
    """Dense rows, sparse ones such as `(3) (0 1)`, or sets such as `{0 1}`."""
    rows: list[TokenRow] = []
    for number, line in lines:
        place, text = f"line {number}", line.strip(' \t,;"')
        if sparse := _SPARSE.fullmatch(text):
            rows.append(dense_row(re.findall(r"\((\S+) (\S+?)\)", sparse[2]), sparse[1], place))
        elif re.fullmatch(r"(?:[\[({][^][(){}]*[])}][\s,]*)+", text):
            rows += [(place, inside.replace(",", " ").split()) for inside in re.findall(r"[\[({](.*?)[])}]", text)]
        else:
            rows.append((place, cells_of(line, number)))
    return rows
