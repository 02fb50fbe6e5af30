"""Laurent polynomials with exact coefficients. One stands for its Newton polytope, and a linear one for a side."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from catalog.errors import InputError
from catalog.limits import MAX_COORDINATES, MAX_POINTS
from catalog.reading.numbers import Rational, bounded
from catalog.reading.shapes import PointList

Monomial = frozenset[tuple[str, int]]
"""Each variable that occurs, with its exponent."""
ONE: Monomial = frozenset()
_USUAL = r"[w-z]+|[W-Z]+|[s-w]+|[a-r]+|([^\W\d])[0-9]+(?:\1[0-9]+)*"


@dataclass(frozen=True)
class Polynomial:
    """The coefficients that are not 0."""

    terms: dict[Monomial, Rational]

    @property
    def variables(self) -> set[str]:
        """Those that occur."""
        return {name for monomial in self.terms for name, _ in monomial}


def total(terms: Iterable[tuple[Monomial, Rational]], place: str) -> Polynomial:
    """The sum of some terms."""
    sums: dict[Monomial, Rational] = defaultdict(int)
    for monomial, coefficient in terms:
        sums[monomial] = bounded(sums[monomial] + coefficient, place)
    return Polynomial({monomial: coefficient for monomial, coefficient in sums.items() if coefficient})


def product(left: Polynomial, right: Polynomial, place: str) -> Polynomial:
    """Multiplied out."""
    if len(left.terms) * len(right.terms) > MAX_POINTS or len(left.variables | right.variables) > MAX_COORDINATES:
        raise InputError(f"{place}: the limits are {MAX_POINTS:,} terms in {MAX_COORDINATES} variables")
    return total(((_times(m, n), a * b) for m, a in left.terms.items() for n, b in right.terms.items()), place)


def _times(left: Monomial, right: Monomial) -> Monomial:
    exponents = dict(left)
    exponents |= {name: exponents.get(name, 0) + exponent for name, exponent in right}
    return frozenset(item for item in exponents.items() if item[1])


def power(base: Polynomial, exponent: int, place: str) -> Polynomial:
    """A power, by repeated squaring. Only a single term has negative ones."""
    if exponent.bit_length() > 200 or (exponent < 0 and len(base.terms) != 1):
        raise InputError(f"{place}: {'only one term can be a divisor' if exponent < 0 else 'an exponent is too large'}")
    if exponent < 0:
        base = Polynomial({frozenset((x, -k) for x, k in m): 1 / Fraction(a) for m, a in base.terms.items()})
    result = Polynomial({ONE: 1})
    for bit in f"{abs(exponent):b}":
        result = product(result, result, place)
        result = product(result, base, place) if bit == "1" else result
    return result


def in_order(variables: Iterable[str]) -> list[str]:
    """By letter, then by number."""
    return sorted(variables, key=lambda name: (name.rstrip("0123456789"), len(name), name))


def newton_polytope(polynomial: Polynomial, declared: Sequence[str], place: str) -> PointList:
    """The exponents of the terms. If variables are `declared`, other letters are coefficients in general position."""
    names = declared or in_order(polynomial.variables)
    if not declared and not re.fullmatch(_USUAL, "".join(names)):
        raise InputError(
            f"{place}: it is not clear which of {', '.join(names[:9])} are variables and which are coefficients; "
            "name the variables, as in f(x,y) = a + b*x + c*y"
        )
    points = sorted({tuple(dict(monomial).get(name, 0) for name in names) for monomial in polynomial.terms})
    note = f"the polytope is the Newton polytope of a polynomial in {', '.join(names)}"
    return PointList(tuple(points), "rows", notes=(note,), origin="computed")
