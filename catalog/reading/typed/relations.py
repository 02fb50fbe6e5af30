"""From chains of relations, such as `0 <= x, y <= 2`, to rows of coefficients."""

from typing import NamedTuple

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_COORDINATES
from catalog.reading.rows import TokenRow
from catalog.reading.typed.linear_forms import Chain, Form, Parser


class System(NamedTuple):
    """Rows (b, *a) that mean b + a.x >= 0, and b + a.x = 0."""

    inequalities: list[TokenRow]
    equations: list[TokenRow]
    variables: list[str]


def read_relations(text: str, variables: list[str] | None = None) -> list[System]:
    """The system in a text; and a second, if `0 <= x, y <= 2` may also bound both variables on both sides.

    >>> read_relations("2(x - 1) <= y/2")[0].inequalities
    [('line 1', [2, -2, Fraction(1, 2)])]
    """
    parser = Parser(text)
    chains = parser.chains()
    names = variables or _in_order(parser.variables)
    if unknown := sorted(parser.variables.difference(names)):
        raise InputError(f"{excerpt(unknown[0])} is not among the variables {', '.join(names)}")
    if len(names) > MAX_COORDINATES:
        raise InputError(f"there are more than {MAX_COORDINATES} variables, the limit")
    narrow, wide = _joined(chains, is_wide=False), _joined(chains, is_wide=True)
    return [_system(reading, names) for reading in ([narrow] if narrow == wide else [narrow, wide])]


def _in_order(variables: set[str]) -> list[str]:
    """By name and number. With x1 and x3 comes x2, though no relation names it."""
    numbers: dict[str, list[int]] = {}
    for name in variables:
        stem = name.rstrip("0123456789")
        numbers.setdefault(stem, []).extend([int(name[len(stem) :])] if stem != name else [])
    between = {
        f"{stem}{k}" for stem, seen in numbers.items() if seen and max(seen) < 10 for k in range(min(seen), max(seen))
    }
    return sorted(variables | between, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def _is_variable(term: list[Form]) -> bool:
    return all(list(form.values()) == [1] and "" not in form for form in term)


def _is_bound(term: list[Form]) -> bool:
    return all(form.keys() <= {""} for form in term)


def _joined(chains: list[Chain], *, is_wide: bool) -> list[Chain]:
    """The chains, where variables that stand alone between commas have joined their neighbours."""
    joined: list[Chain] = []
    is_open = False
    for chain in chains:
        last = joined[-1] if joined else None
        meets = last and last.place == chain.place and _is_variable(last.terms[-1]) and _is_variable(chain.terms[0])
        starts_range = last and len(last.signs) == 1 and last.signs[0] and _is_bound(last.terms[0])
        ends_range = last and chain.signs == last.signs and _is_bound(chain.terms[-1])
        if last and meets and (is_open or (starts_range and (not chain.signs or (is_wide and ends_range)))):
            terms = [*last.terms[:-1], last.terms[-1] + chain.terms[0], *chain.terms[1:]]
            joined[-1] = Chain(last.place, terms, last.signs + chain.signs)
        else:
            joined.append(chain)
        is_open = not chain.signs
    return joined


def _system(chains: list[Chain], names: list[str]) -> System:
    system = System([], [], names)
    for place, terms, signs in chains:
        if not signs:
            raise InputError(f"{place}: a term stands alone, without <=, >= or =")
        for lefts, sign, rights in zip(terms, signs, terms[1:]):
            for left, right in ((left, right) for left in lefts for right in rights):
                row = [(sign or 1) * (left.get(name, 0) - right.get(name, 0)) for name in ("", *names)]
                (system.inequalities if sign else system.equations).append((place, row))
    return system
