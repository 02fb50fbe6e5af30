"""The values of one polytope, each computed when it is first used, and within limits."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from math import inf
from typing import Any, NamedTuple, Self

from catalog import limits
from catalog.errors import PastLimitError
from catalog.fields.declaration import DECLARED, GIVEN, STEPS, function_of, inputs_of, step
from catalog.geometry.effort import limited
from catalog.geometry.fan import Fan
from catalog.geometry.normal_form import NormalForm, normal_form
from catalog.geometry.polytope import Polytope


class EffortLimits(NamedTuple):
    """How many steps and lattice points a computed field may use."""

    most_steps: float = limits.MAX_STEPS
    most_listed_points: float = limits.MAX_LISTED_POINTS
    most_triangulated_points: float = limits.MAX_TRIANGULATED_POINTS
    is_one_of_many: bool = False
    """Whether so many polytopes follow that loading compiled code pays."""


NO_LIMITS = EffortLimits(inf, inf, inf)


class Values(dict[str, Any]):
    """A polytope's fields and steps by name. Give it the polytope as `in_any_coordinates`.

    A value that is past a limit raises `PastLimitError`. The fields of a fan need only `fan_in_any_coordinates`.
    """

    lookup: Any = None
    """The `LabelLookup` of the catalog at hand, if there is one."""
    effort = EffortLimits()
    own: Mapping[str, Callable[["Values"], Any]] = {}
    """The user's own fields."""
    number: int | None = None
    """The polytope's place in a user's input, counted from 1."""
    reasons: Mapping[str, str] = {}
    """For each value that is known to be past a limit, why."""
    further: tuple[str, ...] = ()
    """The fields that its collection stores, beyond those that all do."""
    left_out: tuple[str, ...] = ()
    """The usual fields that were too large to store for it. Output has them only if they are named."""

    def __init__(self, lookup: Any = None, effort: EffortLimits | None = None, **given: Any) -> None:
        super().__init__(given)
        self.lookup, self.effort = lookup, effort or self.effort

    @classmethod
    def of_normal_form(cls, polytope: Polytope, **given: Any) -> Self:
        """The values of a polytope that is known to be in normal form, with no limits."""
        return cls(None, NO_LIMITS, in_any_coordinates=polytope, polytope=polytope, **given)

    def __missing__(self, name: str) -> Any:
        if name in GIVEN:
            return self if name == "values" else getattr(self, name)
        if name in self.reasons:
            raise PastLimitError(self.reasons[name])
        try:
            value = self[name] = self.own[name](self) if name in self.own else self._computed(name)
        except PastLimitError as error:
            self.reasons = {**self.reasons, name: str(error)}
            raise
        return value

    def _computed(self, name: str) -> Any:
        function = function_of(name)
        given = [self[each] for each in inputs_of(function)]
        with limited(self.effort.most_steps):
            return function(*given)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has the values of own fields, but not their functions."""
        return {name: value for name, value in vars(self).items() if name != "own"}

    @property
    def name(self) -> str:
        """What output calls the polytope: its label, or else its place in the input, as in #3."""
        return self["label"] or (f"#{self.number}" if self.number else "unlabelled")

    @property
    def of_polytope(self) -> "Values":
        """The values that tell which polytope it is. Only those of a variety that is not Fano are others."""
        return self

    def known(self, names: Iterable[str]) -> tuple[dict[str, Any], dict[str, str]]:
        """The values of some fields; and for each of them that is past a limit, the reason instead."""
        found, reasons = {}, {}
        for name in names:
            try:
                found[name] = self[name]
            except PastLimitError as error:
                reasons[name] = str(error)
        return found, reasons

    def outcomes(self, names: Iterable[str]) -> dict[str, Any]:
        """For each of some fields that was used so far, its value or its error. `learn` takes these."""
        tried = (name for name in names if name in self or name in self.reasons)
        return {name: self[name] if name in self else PastLimitError(self.reasons[name]) for name in tried}

    def learn(self, outcomes: Mapping[str, Any]) -> None:
        """Take over what was computed elsewhere."""
        for name, outcome in outcomes.items():
            if isinstance(outcome, PastLimitError):
                self.reasons = {**self.reasons, name: str(outcome)}
            else:
                self[name] = outcome

    def without_own_fields(self) -> Self:
        """A copy that has only our values."""
        values = copy(self)
        for name in [name for name in values if name not in DECLARED and name not in STEPS]:
            del values[name]
        values.reasons = {name: why for name, why in self.reasons.items() if name in DECLARED or name in STEPS}
        return values

    def require(self, most_points: float, most_volume: int | None, purpose: str) -> None:
        """Raise `PastLimitError` if the polytope is too large for a purpose. A volume limits the dimension too."""
        sizes = [(self["n_lattice_points"], most_points, "lattice points")]
        if most_volume:
            sizes += [(self["volume"], most_volume, "units of volume")]
            sizes += [(self["dimension"], limits.MAX_DIMENSION, "dimensions")]
        for size, most, unit in sizes:
            if size > most:
                raise PastLimitError(f"the polytope has more than {most:,} {unit}, the limit for {purpose}")


@step
def in_any_coordinates() -> Polytope:
    """The polytope as it was given. A function that takes this spares the normal form."""
    raise TypeError("these are the values of a fan alone, which has no polytope")


@step
def form(in_any_coordinates: Polytope) -> NormalForm:
    """The normal form, with the map onto it and the number of symmetries."""
    return normal_form(in_any_coordinates)


@step
def polytope(form: NormalForm) -> Polytope:
    """The polytope in normal form."""
    return form.polytope


@step
def fan_in_any_coordinates(in_any_coordinates: Polytope) -> Fan:
    """The normal fan, with its rays in any order."""
    return in_any_coordinates.fan


@step
def normal_fan(values: Values, fan: str | None) -> Fan:
    """The fan as `Entry.normal_fan` numbers its rays: as on the first polytope that has it, if a catalog knows that."""
    first = values.lookup.values([fan], "fan")[0] if fan and fan != values["label"] else values
    return first["polytope"].fan  # type: ignore[no-any-return]
