"""The value of an expression's tree. A node that has no rule here, or a function in none of our tables, is refused."""

import ast
import re
from collections.abc import Callable, Sequence

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_POINTS
from catalog.reading.code import polynomials
from catalog.reading.code.calls import value_of
from catalog.reading.code.operators import combine, polynomial_of
from catalog.reading.code.parser import OPERATORS
from catalog.reading.code.polynomials import Polynomial
from catalog.reading.code.values import Call, Items, Record, Scalar, Value, Word, described
from catalog.reading.languages import PYTHON, SAGE, Language
from catalog.reading.numbers import Rational
from catalog.reading.shapes import PointList

_SIGNS = {kind: sign for sign, kind in OPERATORS.items()}
_MODULES = (
    r"np|numpy|sp|sympy|scipy|fractions|cdd|PyNormaliz|Oscar|Polymake|pd|pandas|torch|shapely|sage|pc|copy|catalog"
)


class Evaluator:
    """Works on a text of some `size`, whose polynomials may have declared `variables`."""

    def __init__(self, language: Language, size: int = 0, variables: Sequence[str] = ()) -> None:
        self.language, self.variables = language, variables
        self.look_up: Callable[[str], Value | None] = lambda _: None
        self._allowance = size + 20 * MAX_POINTS  # A few lines could otherwise double a list 50 times.

    def value(self, node: ast.AST, place: str) -> Value:
        """The value of a node, which stands at `place` unless it has a line of its own."""
        place = f"line {node.lineno}" if hasattr(node, "lineno") else place
        match node:
            case ast.Constant(value=bool() | None):
                return Word(str(node.value))
            case ast.Constant(value=str() | int() | Word() | Items() as value):
                return value
            case ast.Name(name):
                known = self.look_up(name)
                return Word(name) if known is None else self._charged(known, place)
            case ast.List(items) | ast.Tuple(items) | ast.Set(items):
                return Items([self.value(x, place) for x in items], place, "(" if isinstance(node, ast.Tuple) else "[")
            case ast.Dict(keys, values) if all(keys):
                names = [described(self.value(key, place)).strip("'") for key in keys if key]
                return Record(self._members(list(zip(names, values)), place), place)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                factor = -1 if isinstance(sign, ast.USub) else 1
                return combine(factor, "*", self.value(operand, place), place, self.language)
            case ast.BinOp():
                return self._chain(node, place)
            case ast.Attribute() | ast.Call():
                return self._call(node, place)
        raise InputError(f"{place}: the expression is not understood; code is not run here, so give its vertices")

    def _charged(self, value: Value, place: str) -> Value:
        self._allowance -= _size(value) if self._allowance >= 0 else 0
        if self._allowance < 0:
            raise InputError(f"{place}: the code builds lists past the limits")
        return value

    def _members(self, members: list[tuple[str, ast.expr]], place: str) -> dict[str, Value]:
        found: dict[str, Value] = {}
        for name, node in members:
            if name in found:
                raise InputError(f"{place}: {excerpt(name)} is given twice")
            found[name] = self.value(node, place)
        return found

    def _chain(self, node: ast.expr, place: str) -> Value:
        """Operators from left to right. A long sum is a deep tree, and its terms are added all at once."""
        steps = []
        while isinstance(node, ast.BinOp):
            sign = _SIGNS.get(type(node.op))
            if not sign or (self.language in (PYTHON, SAGE) and sign in ("**", ".*")):
                shown = ast.unparse(ast.BinOp(ast.Name(""), node.op, ast.Name(""))).strip()
                raise InputError(f"{place}: {self.language.name}'s operator {shown!r} is not understood")
            steps.append((sign, node.right))
            node = node.left
        value = self.value(node, place)
        while steps:
            terms = list[tuple[polynomials.Monomial, Rational]]()
            while isinstance(value, Polynomial) and steps and steps[-1][0] in ("+", "-"):
                sign, node = steps.pop()
                term = combine(0, sign, polynomial_of(self.value(node, place), place), place, self.language)
                terms += polynomial_of(term, place).terms.items()
            if terms:
                value = polynomials.total([*polynomial_of(value, place).terms.items(), *terms], place)
            elif steps:
                sign, node = steps.pop()
                value = self._charged(combine(value, sign, self.value(node, place), place, self.language), place)
        return value

    def _call(self, node: ast.Attribute | ast.Call, place: str) -> Value:
        function, subjects = node.func if isinstance(node, ast.Call) else node, []
        if isinstance(function, ast.Attribute):
            name, subjects = function.attr, [self.value(function.value, place)]
            if isinstance(owner := subjects[0], Word):
                if name == "dual" and owner.text.startswith("ZZ^"):
                    return owner
                if function is node:
                    return Word(f"{owner.text}.{name}")
                name, subjects = (
                    name if re.fullmatch(_MODULES, owner.text.partition(".")[0]) else f"{owner.text}.{name}",
                    [],
                )
        elif isinstance(function, ast.Name) and isinstance(node, ast.Call):
            name = function.id
            if (known := self.look_up(name)) is not None:
                if node.args or node.keywords:  # Without them, it is a function whose result we have.
                    if not (isinstance(known, Word) and known.text.startswith("ZZ^")):
                        raise InputError(f"{place}: a part or a call of the variable {excerpt(name)} is not understood")
                    known = value_of(
                        Call("vector", place, [self.value(x, place) for x in node.args], {}, self.language)
                    )
                return known
        else:
            raise InputError(f"{place}: the call is not understood")
        arguments, keywords = (node.args, node.keywords) if isinstance(node, ast.Call) else ([], [])
        values = [*subjects, *(self.value(each, place) for each in arguments)]
        members = self._members([(each.arg or "**", each.value) for each in keywords], place)
        if re.fullmatch(r"(?i)newton_?poly(tope|gon)|newt", name) and [*map(type, values)] == [Polynomial]:
            return polynomials.newton_polytope(polynomial_of(values[0], place), self.variables, place)
        return value_of(Call(name, place, values, members, self.language))


def _size(value: Value) -> int:
    if isinstance(value, PointList | Polynomial):
        return (
            len(value.rows) * len(value.rows[0])
            if isinstance(value, PointList)
            else min(len(value.terms), 1000) ** 2 // 2
        )
    parts = value.items if isinstance(value, Items) else value.members.values() if isinstance(value, Record) else ()
    return 1 + sum(1 if isinstance(part, Scalar) else _size(part) for part in parts)
