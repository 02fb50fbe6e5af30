"""Saying which check for gaps covered what."""

from collections.abc import Iterator

from catalog.labels import Label
from catalog.storage.reader import Reader
from generator.search.blowup import LARGEST_LIMIT_IN_DIMENSION_3 as THESIS_LIMIT
from generator.verification.gaps import Check, Lookups
from generator.verification.scope import Scope
from generator.verification.tasks import cayley_scopes

MOST_NAMED = 10


def describe_coverage(reader: Reader, scope: Scope, lookups: Lookups, n_entries: int, n_fans: int) -> Iterator[str]:
    """A line for each check, and the entries of the range whose absence none of them would have noticed."""
    ranges, held = scope.ranges(reader), {1, *reader.coverage}
    lacking = sorted({k for d in ranges for k in range(1, d)} - held)
    without = f", but with no factor of dimension {' or '.join(map(str, lacking))}" if lacking else ""
    layers = [each.count(reader) for each in cayley_scopes(reader, scope).values()]
    n_layers = sum(min(number, scope.sample or number) for number in layers)
    sources = dict.fromkeys(Check, f"from {n_entries:,} entries") | {
        Check.THESIS: f"the range in dimensions 2 and 3, up to {THESIS_LIMIT} points",
        Check.LOW_RANK: "the whole range",
        Check.PRODUCTS: f"the whole range{without}",
        Check.CAYLEY: f"from {n_layers:,} of the {sum(layers):,} possible larger layers in the catalog",
        Check.FANS: f"the whole range on {n_fans:,} fans",
    }
    yield "Looked up for gaps. A check confirms an entry if it would have noticed its absence."
    for check, source in sources.items():
        n_looked_up, n_confirmed = lookups.counts[check], len(lookups.confirmed[check])
        yield f"  {check.value}: {source}; {n_looked_up:,} looked up, {n_confirmed:,} confirmed."
    confirmed = set[str]().union(*lookups.confirmed.values())
    n_left, named = 0, []
    for place in (place for selection in scope.selections(reader) for place in reader.places(selection)):
        if (label := str(Label(*place))) not in confirmed:
            n_left += 1
            named += [label] if n_left <= MOST_NAMED else []
    if n_left:
        shown = ", ".join([*named, "..."] if n_left > MOST_NAMED else named)
        yield f"Confirmed by no check: {n_left:,} of the {scope.count(reader):,} entries in the range ({shown})."
    else:
        yield "Every entry in the range is confirmed by some check."
