"""The usual names of toric varieties, from what the kernels find. `catalog.geometry.toric.variety` is the check.

A fan is given by its form: the text that `put_fan_form` writes.
"""

import json
from functools import lru_cache
from itertools import count
from typing import Any

from catalog.errors import CatalogError
from generator.compiled.engine import Engine, Program
from generator.compiled.kernels.shape import FAULTS, FULL
from generator.invariants.kernels.descent import descend
from generator.invariants.kernels.state import Descent

SOURCES = ("catalog/triangulation/kernels/*.py", "generator/invariants/**/*.py")
NAMING = Program(descend, SOURCES)
_TEXT_SIZE = 2**20


class Namer:
    """Names fans, and remembers the factors and bases that it has met."""

    def __init__(self, engine: Engine) -> None:
        self._engine, self._states, self._text = engine, engine.states(Descent), engine.text(_TEXT_SIZE)
        self._name = lru_cache(maxsize=None)(lambda form: self.describe(form)[0])

    def describe(self, form: str) -> tuple[str | None, bool]:
        """The name of a fan, if it has one, and whether the fan is minimal."""
        dimension, n_rays = _sizes(form)
        if dimension == 2 and n_rays > 4:
            return _surface_name(form), False  # A minimal surface has at most four rays (Oda).
        fan = self._engine.integers(list(map(int, form.split(","))))
        for n_skipped in count():
            is_minimal, steps, splittings = self._descend(fan, n_skipped)
            if names := [name for each in splittings if (name := self._split_name(*each))]:
                return f"Bl_{steps}({min(names, key=len)})" if steps else names[0], bool(is_minimal)
            if not splittings:
                break
        return None, bool(is_minimal)

    def _descend(self, fan: Any, n_skipped: int) -> Any:
        length = self._engine.run(NAMING, self._states, fan, n_skipped, self._text)
        if not 0 < length <= _TEXT_SIZE:
            raise CatalogError(f"a fan could not be named, because {FAULTS[-length if length < 0 else FULL]}")
        return json.loads(bytes(self._text[:length]))

    def _split_name(self, factors: list[str], bundles: list[tuple[list[int], str]]) -> str | None:
        named = sorted((_sizes(factor)[0], self._name(factor) or "") for factor in factors)
        if named and all(name for _, name in named):
            return " x ".join(_bracketed(name) for _, name in named)
        for twists, base in bundles:
            dimension, n_rays = _sizes(base)
            if dimension == 0:
                return f"P^{len(twists)}"
            if n_rays == dimension + 1:
                least, *others = sorted([0, *twists])
                if dimension == len(others) == 1:
                    return f"F_{others[0] - least}"
                summands = "".join(f" + O({a - least})" if a > least else " + O" for a in others)
                return f"P(O{summands}) over P^{dimension}"
            if name := self._name(base):
                return f"P^{len(twists)}-bundle over {_bracketed(name)}"
        return None


def _sizes(form: str) -> tuple[int, int]:
    dimension, n_rays, _ = form.split(",", 2)
    return int(dimension), int(n_rays)


def _bracketed(name: str) -> str:
    return name if name.startswith("Bl_") or " " not in name else f"({name})"


@lru_cache(maxsize=2**15)
def _surface_name(form: str) -> str:
    """A blow-up of the plane if three rays are a basis and minus its sum; else of the least Hirzebruch surface."""
    _, n_rays, *entries = map(int, form.split(","))
    rays = set(zip(entries[0 : 2 * n_rays : 2], entries[1 : 2 * n_rays : 2]))
    beside = {(a, b): [(x, y) for x, y in rays if a * y - b * x == 1] for a, b in rays}
    if any((-a - x, -b - y) in rays for (a, b), others in beside.items() for x, y in others):
        return f"Bl_{n_rays - 3}(P^2)"
    twist = min(abs(x * v - y * u) for a, b in rays for x, y in beside[a, b] for u, v in beside.get((-a, -b), ()))
    return f"Bl_{n_rays - 4}(F_{twist})" if twist else f"Bl_{n_rays - 4}(P^1 x P^1)"
