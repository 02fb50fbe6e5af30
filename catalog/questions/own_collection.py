"""A user's own collection: entries, and lists of points and fans that may turn out not to be smooth."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from catalog.any_polytope.given_points import NotSmoothError, hull_of
from catalog.any_polytope.varieties import values_of_variety
from catalog.errors import InputError, warn
from catalog.fields.computing import Values
from catalog.fields.record import FIELDS
from catalog.geometry.fan_checks import FanDefectError, checked_fan
from catalog.geometry.linear import Matrix
from catalog.labels import Label
from catalog.questions.extent import Extent, Fault, KindOfRow, NamedLabels, Words, held_label_faults
from catalog.questions.members import Chosen, Members, Outcomes, Report, for_workers
from catalog.runtime.portions import Portions
from catalog.storage.lookup import LabelLookup
from catalog.storage.query import Filter

_WORTH_KEEPING = [name for name, field in FIELDS.items() if field.kind != "matrix" or name == "certificate"]


class Points(NamedTuple):
    """A member that is given by points. It keeps nothing that is computed for it."""

    points: Any
    polar: bool = False
    lookup: LabelLookup | None = None


class Rays(NamedTuple):
    """A member that is given by a fan, which may turn out not to be smooth, complete or projective."""

    rays: Matrix
    cones: Matrix
    lookup: LabelLookup | None = None


Member = Values | Points | Rays


class OwnCollection(Extent):
    """Some members, in the order given. `origin` is what a sentence says of them, such as "in `list.txt`".

    A member that is not smooth is left out of a list, with a warning. An answer that would not show the gap is refused,
    unless the user asked for the `smooth_only`.
    """

    def __init__(self, members: Sequence[Member], origin: str, *, smooth_only: bool = False) -> None:
        self._members, self.origin, self._smooth_only = members, origin, smooth_only
        self._left_out: dict[int, str] = {}

    def __len__(self) -> int:
        return len(self._members)

    def members(self, chosen: Chosen | None, portions: Portions) -> Members:
        """All members, or some in an order of their own."""
        numbers = range(1, len(self) + 1) if chosen is None else chosen
        lookups = {id(each): each and for_workers(each, portions) for each in self._lookups}

        def item(number: int) -> tuple[int, Member, LabelLookup | None, Outcomes]:
            member = self._members[number - 1]
            return number, member, lookups[id(member.lookup)], chosen[number] if chosen else {}

        return Members(map(item, numbers), len(numbers), _unpacked)

    def lookup_of(self, values: Values) -> LabelLookup | None:
        """The catalog at hand for a member."""
        assert values.number
        return self._members[values.number - 1].lookup

    def take(self, report: Report, *, must_be_whole: bool) -> None:
        """Note what a pass over some members found."""
        for number, outcomes in report.learned.items():
            if isinstance(member := self._members[number - 1], Values):
                member.learn(outcomes)
        for number, reason in report.left_out.items():
            if must_be_whole and not self._smooth_only and len(self) > 1:
                raise InputError(
                    f"at #{number}, {reason}. The answer would lack it; give --smooth-only (in Python, "
                    f"smooth_only=True) to leave out the members that are not {self._fit}"
                )
            if number not in self._left_out and len(self) > 1:
                warn(f"#{number} is left out: {reason}")
            self._left_out[number] = reason
        if self._members and len(self._left_out) == len(self):
            raise InputError(self._left_out[1] if len(self) == 1 else f"no {self._noun} of the input is {self._fit}")

    @cached_property
    def _has_fans(self) -> bool:
        return any(isinstance(member, Rays) for member in self._members)

    @property
    def _noun(self) -> str:
        return "member" if self._has_fans else "polytope"

    @property
    def _fit(self) -> str:
        """What a member must be."""
        return "smooth and projective" if self._has_fans else "smooth"

    @property
    def lacks_polytopes(self) -> bool:
        return any(isinstance(member, Rays) and _is_not_fano(member) for member in self._members)

    def kinds_of_rows(self, filters: Sequence[Filter]) -> list[KindOfRow]:
        return list({KindOfRow(x.further, x.left_out) if isinstance(x, Values) else KindOfRow() for x in self._members})

    def words(self, filters: Sequence[Filter], dimensions: Collection[int], count: int) -> Words:
        if self._has_fans and all(isinstance(member, Rays) for member in self._members):
            return Words(f"smooth projective toric {'variety' if count == 1 else 'varieties'} {self.origin}", filters)
        return Words(f"smooth polytope{'' if count == 1 else 's'} {self.origin}", filters)

    def postscript(self) -> str:
        if not (count := len(self._left_out)):
            return ""
        verbs = f"is not {self._fit}, and was" if count == 1 else f"are not {self._fit}, and were"
        return f" Of the {len(self):,} members of the input, {count:,} {verbs} left out."

    def holdings(self) -> str:
        return f"the collection has only the smooth polytopes {self.origin}"

    @cached_property
    def _lookups(self) -> list[LabelLookup | None]:
        return list({id(member.lookup): member.lookup for member in self._members}.values())

    def own_label(self, name: str, label: Label) -> Label:
        """A polytope or a fan that has two labels is compared by its S label."""
        lookup = next(filter(None, self._lookups), None)
        if lookup and name == "fano_label":
            return lookup.fano_twin(label)
        return lookup.ask("own_label", name, label) if lookup and label.is_fano else label

    def label_faults(self, named: NamedLabels, is_asked_for: Callable[[Label], bool]) -> list[Fault]:
        """Without a catalog that holds it, a member that is the polytope with some label would not match that label."""
        named = list(named)
        if not all(self._lookups):
            return [Fault(f"{label} cannot be looked for: no catalog is at hand to give labels") for _, label in named]
        distinct = {each.token: each for each in self._lookups if each}
        return [fault for lookup in distinct.values() for fault in held_label_faults(lookup, named)]


def _is_not_fano(member: Rays) -> bool:
    try:
        return not checked_fan(member.rays, member.cones).is_fano
    except InputError:  # The pass over the members will say so.
        return False


def _unpacked(items: Iterable[tuple[int, Member, LabelLookup | None, Outcomes]], report: Report) -> Iterator[Values]:
    """The members as entries that know their numbers. Those that are not smooth go into the report."""
    for number, member, lookup, outcomes in items:
        try:
            if isinstance(member, Values):
                values = member.without_own_fields()
            elif isinstance(member, Rays):
                values = values_of_variety(checked_fan(member.rays, member.cones))
            else:
                hull = outcomes.get("in_any_coordinates") or hull_of(member.points, polar=member.polar)
                values = Values(in_any_coordinates=hull)
        except (NotSmoothError, FanDefectError) as error:
            report.left_out[number] = str(error)
            continue
        except InputError as error:
            raise InputError(f"#{number}: {error}") from None
        values.lookup, values.number = lookup, number
        values.learn(outcomes)
        yield values
        if type(member) is Values:
            report.learned[number] = values.outcomes(_WORTH_KEEPING)
