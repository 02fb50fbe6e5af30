"""From a syntax tree to a function of the fields. Types are checked on the way, so only a null can be out of place."""

import ast
import operator
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from catalog.errors import InputError, excerpt
from catalog.fields.record import FIELDS
from catalog.fields.spelling import PART_SPELLINGS
from catalog.fields.values import from_json_value
from catalog.labels import Label
from catalog.questions.expressions import loops, operations
from catalog.questions.expressions.integrals import CLASS_NAME, Integrand
from catalog.questions.expressions.labels import as_label_beside
from catalog.questions.expressions.operations import (
    ARITHMETIC,
    COMPARISONS,
    FUNCTION_NAMES,
    FUNCTIONS,
    INTEGER_FUNCTIONS,
    SIGNS,
)
from catalog.questions.expressions.parts import (
    ANY,
    LABEL,
    LIST,
    NULL,
    NUMBER,
    TEXT,
    TRUTH,
    UNDECIDED,
    Known,
    Part,
    combined,
    connected,
    engine_term,
    made_of,
    membership,
    term_part,
    truth_of,
)
from catalog.questions.expressions.syntax import Syntax
from catalog.storage.query import ORDERINGS
from catalog.storage.terms import field_named, json_value_of

_LITERALS = {bool: TRUTH, str: TEXT, Label: LABEL, type(None): NULL}
_LOOPS = (ast.GeneratorExp, ast.ListComp)


class Meaning:
    """Turns the nodes of one expression's syntax tree into typed functions of the fields."""

    def __init__(self, syntax: Syntax, own: Collection[str] = ()) -> None:
        self.syntax, self._own = syntax, tuple(own)
        self._variables: dict[str, Part] = {}

    def truth(self, node: ast.expr) -> Part:
        """A part as True, False or UNDECIDED. A null truth value is undecided; any other null is false."""
        if isinstance(node, ast.BoolOp):
            return connected([self.truth(each) for each in node.values], isinstance(node.op, ast.Or))
        if isinstance(node, ast.Tuple | ast.List | ast.Set | ast.GeneratorExp | ast.ListComp):
            raise self.syntax.error(node, "this is a list, and no condition; join conditions with and, or with all")
        return self.value(node) if isinstance(node, ast.Compare) else self._as_truth(node, self.value(node))

    def _as_truth(self, node: ast.expr, part: Part) -> Part:
        if part.type in (TEXT, LABEL) and not part.terms:
            raise self.syntax.error(node, f"this is {part.type}, and no condition")
        if part.type == ANY:
            part = self._checked(node, part, [TRUTH])
        return made_of(TRUTH, lambda known: truth_of(part, part.evaluate(known)), [part])

    def value(self, node: ast.expr) -> Part:
        """The meaning of any part of the tree."""
        match node:
            case ast.Name(name) if name in self.syntax.literals:
                literal = self.syntax.literals[name]
                return Part(
                    _LITERALS.get(type(literal), NUMBER), lambda _: literal, has_fractions=type(literal) is Fraction
                )
            case ast.Name(name) if name in self._variables:
                return self._variables[name]
            case ast.Name(name) if name in self._own:
                return Part(ANY, operator.itemgetter(name), (name,), can_fail=True)
            case ast.Name(name) if CLASS_NAME.fullmatch(name) and name != "c":
                raise self.syntax.error(node, f"the class {name} stands only inside integrate(...)")
            case ast.Name(name):
                try:
                    return term_part(field_named(name, (each for each in self._own if each[0] != "_")).name)
                except InputError as error:
                    is_choice = any(name in field.choices for field in FIELDS.values())
                    raise self.syntax.error(node, "text needs quotes" if is_choice else str(error)) from None
            case ast.UnaryOp(ast.Not(), operand):
                return self._applied(node, TRUTH, operator.not_, [self.truth(operand)])
            case ast.UnaryOp(sign, operand):
                return self._applied(node, NUMBER, SIGNS[type(sign)], [self._number(operand)])
            case ast.BinOp(left, sign, right) if type(sign) in ARITHMETIC:
                return self._arithmetic(node, sign, [self._number(left), self._number(right)])
            case ast.GeneratorExp() | ast.ListComp():
                return self._loop(node, None)
            case ast.BoolOp():
                return self._either(node)
            case ast.Compare():
                return self._chain(node)
            case ast.IfExp():
                return self._choice(node)
            case ast.Tuple(items) | ast.List(items):
                return self._list(node, items)
            case ast.Subscript():
                return self._subscript(node)
            case ast.Call(ast.Name("integrate"), _, []):
                return Integrand(self.syntax, self._number, self._applied, self._variables, self._own).integral(node)
            case ast.Call(ast.Name(name), arguments, []) if name in FUNCTION_NAMES:
                return self._call(node, name, arguments)
            case ast.Call(function):
                raise self.syntax.error(function, f"the functions are {', '.join(FUNCTION_NAMES)}")
        raise self.syntax.error(node, "an expression cannot have this; a function of an entry can")

    def _applied(
        self, node: ast.expr, kind: str, function: Callable[..., Any], parts: Sequence[Part], can_fail: bool = False
    ) -> Part:
        def evaluate(known: Known) -> Any:
            arguments = [part.evaluate(known) for part in parts]
            try:
                result = UNDECIDED if UNDECIDED in arguments else function(*arguments)
                if loops.STEPS in known and function is not operations.item:
                    loops.spend(known, 1 + sum(len(x) for x in (*arguments, result) if type(x) is tuple))
                return result
            except TypeError:
                if not _has_null(arguments):  # Only an own field can have values that do not fit together.
                    raise self.syntax.error(node, "this mixes numbers, texts or lists") from None
                return UNDECIDED
            except ArithmeticError as error:
                raise self.syntax.error(node, str(error)) from None

        return made_of(kind, evaluate, parts, can_fail)

    def _arithmetic(self, node: ast.expr, sign: ast.operator, parts: list[Part]) -> Part:
        can_fail = not isinstance(sign, ast.Add | ast.Sub | ast.Mult)
        result = self._applied(node, NUMBER, ARITHMETIC[type(sign)], parts, can_fail)
        is_reciprocal = isinstance(sign, ast.Pow) and isinstance(getattr(node, "right", None), ast.UnaryOp)
        if is_reciprocal or isinstance(sign, ast.Div | ast.FloorDiv):
            return result._replace(has_fractions=not isinstance(sign, ast.FloorDiv))
        return result

    def _loop(self, node: ast.GeneratorExp | ast.ListComp, deciding: bool | None) -> Part:
        """A generator expression as a list. If `deciding` is true it stands in `any`, and if false in `all`."""
        outer, clauses = dict(self._variables), []
        for clause in node.generators:
            source, name = self._expect(clause.iter, LIST), getattr(clause.target, "id", "")
            if not name or name in self.syntax.literals or clause.is_async:
                raise self.syntax.error(clause.target, "after for comes one name, as in: for k in range(dimension)")
            key = loops.variable(name)
            value = Part(source.type.removeprefix(LIST), operator.itemgetter(key), (key,))
            self._variables[name] = value._replace(has_fractions=source.has_fractions)
            clauses.append(loops.Clause(name, source, list(map(self.truth, clause.ifs))))
        item = self.value(node.elt) if deciding is None else self.truth(node.elt)
        self._variables = outer

        def evaluate(known: Known) -> Any:
            try:
                found = loops.items(item, clauses, known)
                return loops.listed(found) if deciding is None else combined(found, deciding)
            except ArithmeticError as error:
                raise self.syntax.error(node, str(error)) from None

        part = loops.loop_part(LIST + item.type if deciding is None else TRUTH, evaluate, item, clauses)
        return made_of(part.type, evaluate, [part])

    def _expect(self, node: ast.expr, *starts: str) -> Part:
        part = self.value(node)
        if part.type.endswith(ANY):
            return self._checked(node, part, starts)
        if not part.type.startswith(starts):
            raise self.syntax.error(
                node, f"this is {part.type}, where {starts[0].removesuffix(', each item ')} is needed"
            )
        return part

    def _checked(self, node: ast.expr, part: Part, starts: Sequence[str]) -> Part:
        """A part whose type is not known beforehand. Each of its values must have one of some types."""

        def evaluate(known: Known) -> Any:
            value = part.evaluate(known)
            if not any(_fits(value, start) for start in starts):
                needed = starts[0].removesuffix(", each item ")
                raise self.syntax.error(node, f"this is {excerpt(value)}, where {needed} is needed")
            return value

        return part._replace(evaluate=evaluate)

    def _number(self, node: ast.expr) -> Part:
        return self._expect(node, NUMBER, TRUTH)

    def _common(self, node: ast.expr, kinds: Sequence[str]) -> str:
        """The one type of some values. A truth value is a number too, and null fits everywhere."""
        if any(kind.endswith(ANY) for kind in kinds):
            return ANY
        known = sorted({kind for kind in kinds if not kind.endswith(NULL)} or {max(kinds, key=len, default=NULL)})
        depth = known[0].count(LIST)
        alike = {kind.replace(TRUTH, NUMBER) for kind in known}
        if len(alike) > 1 or any(kind.count(LIST) > depth for kind in kinds):
            first, second = sorted(set(kinds) - {NULL})[:2] if len(alike) == 1 else sorted(alike)[:2]
            hint = "; text needs quotes" if TEXT in kinds and LABEL not in kinds else ""
            raise self.syntax.error(node, f"this mixes {first} with {second}{hint}")
        return known[0]

    def _list(self, node: ast.expr, items: Sequence[ast.expr]) -> Part:
        parts = list(map(self.value, items))
        return self._applied(node, LIST + self._common(node, [part.type for part in parts]), lambda *all: all, parts)

    def _either(self, node: ast.BoolOp) -> Part:
        """`and` or `or` as a value. As in Python it is one of its parts, so `gorenstein_index or 0` is a number."""
        parts = list(map(self.value, node.values))
        truths, deciding = list(map(self._as_truth, node.values, parts)), isinstance(node.op, ast.Or)
        if all(part.type == TRUTH for part in parts):
            return connected(truths, deciding)
        numbers = [part._replace(type=NUMBER) if part.type == ANY else part for part in parts]  # Their null is false.

        def evaluate(known: Known) -> Any:
            for part in numbers[:-1]:
                if (verdict := truth_of(part, value := part.evaluate(known))) is not (not deciding):
                    return UNDECIDED if verdict is UNDECIDED else value
            return parts[-1].evaluate(known)

        return made_of(self._common(node, [part.type for part in parts]), evaluate, parts)

    def _choice(self, node: ast.IfExp) -> Part:
        test, yes, no = self.truth(node.test), self.value(node.body), self.value(node.orelse)

        def evaluate(known: Known) -> Any:
            truth = test.evaluate(known)
            return truth if truth is UNDECIDED else (yes if truth else no).evaluate(known)

        return made_of(self._common(node, [yes.type, no.type]), evaluate, [test, yes, no])

    def operands(self, node: ast.Compare) -> list[Part]:
        """The operands of a chain of comparisons. A set may stand after `in`."""
        parts = [
            self._list(each, each.elts)
            if isinstance(each, ast.Set) and isinstance(sign, ast.In | ast.NotIn) and each is node.comparators[-1]
            else self.value(each)
            for each, sign in zip([node.left, *node.comparators], [None, *node.ops])
        ]
        for k, sign in enumerate(node.ops):
            is_member = isinstance(sign, ast.In | ast.NotIn)
            if COMPARISONS[type(sign)][0] not in ORDERINGS:
                parts[k + 1] = self._spelled(node, parts[k + 1], parts[k], is_member)
                if not is_member:
                    parts[k] = self._spelled(node, parts[k], parts[k + 1], False)
                elif spelling := PART_SPELLINGS.get(parts[k + 1].term or ""):
                    parts[k] = self._spelled(node, parts[k], parts[k + 1], False, spelling)
        return parts

    def _chain(self, node: ast.Compare) -> Part:
        links = []
        for (left, right), sign in zip(pairwise(self.operands(node)), node.ops):
            is_member = isinstance(sign, ast.In | ast.NotIn)
            if is_member and right.type not in (TEXT, ANY) and not right.type.startswith(LIST):
                raise self.syntax.error(node, f"after in comes a list or text, and not {right.type}")
            if left.type.endswith(LABEL) or right.type.endswith(LABEL):
                left, right = as_label_beside(left, right), as_label_beside(right, left)
            self._common(node, [left.type, right.type.removeprefix(LIST) if is_member else right.type])
            if not (is_member and (link := membership(left, right))):
                link = self._applied(node, TRUTH, COMPARISONS[type(sign)][1], [left, right])
            elif isinstance(sign, ast.NotIn):
                link = self._applied(node, TRUTH, operator.not_, [link])
            links.append(link)
        return connected(links, False) if links[1:] else links[0]

    def _spelled(
        self, node: ast.expr, constant: Part, other: Part, is_list: bool, spelling: Callable[[str], str] | None = None
    ) -> Part:
        """A constant as the field that it is compared with would write it. One that never matches is refused."""
        field = FIELDS.get(other.term or "")
        if constant.terms or not field or not (field.choices or field.spelled):
            return constant
        if constant.type != (LIST if is_list else "") + other.type:
            return constant
        given = constant.evaluate({})
        try:
            found = list(map(spelling or partial(json_value_of, field), given if is_list else [given]))
        except InputError as error:
            raise self.syntax.error(node, str(error)) from None
        values = tuple(None if each is None else from_json_value(field.kind, each) for each in found)
        return constant._replace(evaluate=lambda _: values if is_list else values[0])

    def _subscript(self, node: ast.Subscript) -> Part:
        whole = self._expect(node.value, LIST)
        if isinstance(ends := node.slice, ast.Slice):
            open_end = Part(NULL, lambda _: None)
            parts = [self._number(end) if end else open_end for end in (ends.lower, ends.upper, ends.step)]
            return self._applied(node, whole.type, operations.part, [whole, *parts], True)
        place = self._number(node.slice)
        is_fixed = not place.terms and type(number := place.evaluate({})) is int and abs(number) < 10_000
        if is_fixed and whole.term in FIELDS:
            return term_part(f"{whole.term}[{number}]")  # The engine picks the item, so there are fewer groups.
        return self._applied(node, whole.type.removeprefix(LIST), operations.item, [whole, place], not is_fixed)

    def _call(self, node: ast.Call, name: str, arguments: Sequence[ast.expr]) -> Part:
        if name in INTEGER_FUNCTIONS:
            return self._integer_call(node, name, arguments)
        if name in ("all", "any") and len(arguments) == 1:
            if isinstance(arguments[0], _LOOPS):
                return self._loop(arguments[0], name == "any")
            truths = self._expect(arguments[0], LIST + TRUTH, LIST + NUMBER)
            return self._applied(node, TRUTH, partial(combined, deciding=name == "any"), [truths])
        function = FUNCTIONS.get(name, bool)
        if name in ("min", "max") and len(arguments) > 1:
            parts = list(map(self.value, arguments))
            return self._applied(node, self._common(node, [part.type for part in parts]), function, parts)
        if len(arguments) != 1:
            raise self.syntax.error(node, f"{name} takes one argument")
        wanted = {"abs": (NUMBER, TRUTH), "len": (LIST, TEXT), "sum": (LIST + NUMBER, LIST + TRUTH)}.get(name, (LIST,))
        part, is_extreme = self._expect(arguments[0], *wanted), name in ("min", "max")
        if part.term in FIELDS and (term := engine_term(f"{name}({part.term})")):
            return term
        kind = part.type.removeprefix(LIST) if is_extreme else NUMBER
        result = self._applied(node, kind, function, [part], is_extreme and not part.term)
        return result._replace(has_fractions=False) if name == "len" else result

    def _integer_call(self, node: ast.Call, name: str, arguments: Sequence[ast.expr]) -> Part:
        function, counts = INTEGER_FUNCTIONS[name]
        if len(arguments) not in counts:
            raise self.syntax.error(node, f"{name} cannot take {len(arguments)} arguments")
        takes_list = name in ("gcd", "lcm") and len(arguments) == 1
        parts = [self._expect(each, NUMBER, TRUTH, *([LIST + NUMBER] if takes_list else [])) for each in arguments]
        kind = LIST + NUMBER if name == "range" else NUMBER
        return self._applied(node, kind, function, parts, name not in ("floor", "ceil"))._replace(has_fractions=False)


def _fits(value: Any, kind: str) -> bool:
    """Whether a value has a type, or the start of one. Null has every type."""
    if value is None or value is UNDECIDED or not kind:
        return True
    if kind.startswith(LIST):
        return type(value) is tuple and all(_fits(item, kind.removeprefix(LIST)) for item in value)
    return isinstance(value, str if kind == TEXT else int | Fraction)


def _has_null(value: Any) -> bool:
    return any(map(_has_null, value)) if type(value) in (tuple, list) else value is None
