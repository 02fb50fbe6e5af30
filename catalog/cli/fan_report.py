"""A fan as `show --fan` prints it."""

from collections.abc import Iterator, Sequence
from itertools import islice

from catalog.api.entry import NormalFan
from catalog.fields.record import FAN_FIELDS
from catalog.fields.values import NotStored, json_text
from catalog.writing.names import relation_text
from catalog.writing.rows import cell_text

MOST_LINES = 40
CONVENTIONS = (
    "Rays are inner normals, and count from 0; v3 is ray 3. A divisor has a coefficient for each ray.\n"
    "A curve is written as its relation, and -K.C is its degree."
)


def report(fan: NormalFan, n_polytopes: int) -> Iterator[str]:
    """The lines. A long list is cut short."""
    facts = {"fan": fan.label, "dimension": str(fan.dimension)}
    stored = {name: x for name in FAN_FIELDS if not isinstance(x := getattr(fan, name), NotStored)}
    facts |= {name: cell_text(FAN_FIELDS[name].kind, x) for name, x in stored.items()}
    facts["description"] = fan.description or ""
    facts["description_rays"] = json_text(fan.description_rays) if fan.description else ""
    facts |= {"rays": json_text(fan.rays), "maximal_cones": json_text(fan.maximal_cones)}
    yield from (f"{name:{max(map(len, facts))}}  {text or '-'}" for name, text in facts.items())
    yield from _section(
        "Primitive relations, each with its collection on the left", list(map(_curve, fan.primitive_relations))
    )
    yield from _section("Generators of the Mori cone", list(map(_curve, fan.mori_generators)))
    yield from _section("Generators of the nef cone", list(map(json_text, fan.nef_generators)))
    downs = [
        f"v{ray} = {' + '.join(f'v{k}' for k in centre)}, to "
        + (f"the fan {label}" if label else "a fan that is not here")
        for ray, centre, label in fan.blow_downs
    ]
    yield from _section("Blow-downs", downs)
    classes = [f"{entry.label:<14} {json_text(divisor)}" for entry, divisor in islice(fan.polytopes(), MOST_LINES)]
    yield from _section("Polytopes in this catalog, with their ample classes", classes, n_polytopes)
    yield f"\n{CONVENTIONS}"


def _section(title: str, lines: list[str], count: int = 0) -> Iterator[str]:
    count = max(count, len(lines))
    yield f"\n{title} ({count:,})"
    yield from (f"  {line}" for line in lines[:MOST_LINES])
    if count > MOST_LINES:
        yield f"  and {count - MOST_LINES:,} more, which --json gives"


def _curve(relation: Sequence[int]) -> str:
    return f"{relation_text(relation):<30} degree {sum(relation)}"
