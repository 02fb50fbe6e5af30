"""A hunt: rounds of tries on an executor, and an answer that claims no more than was found.

A round starts from the counterexamples that the earlier rounds left. So the answer does not depend on who does a try.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from catalog.errors import CatalogError, InputError, PastLimitError, WorkerDiedError
from catalog.fields.computing import Values
from catalog.fields.record import Record
from catalog.questions.conjecture import claim_words
from catalog.questions.coverage import noun
from catalog.questions.expressions.expression import Expression
from catalog.questions.hunting.answer import Hunt
from catalog.questions.hunting.recipes import Simplices
from catalog.questions.hunting.tries import FAILS, HOLDS, UNDECIDED, Example, HuntGoal, Tally, recheck, run_tries
from catalog.questions.selecting import split
from catalog.questions.selection import Selection
from catalog.questions.subject import Subject
from catalog.runtime.executor import Executor
from catalog.runtime.portions import call_packed, packed
from catalog.storage.query import Condition
from catalog.storage.reader import Reader
from catalog.version import __version__

_LONGEST_ROUND, _UNITS_IN_A_ROUND = 192, 16
_MOST_KEPT = 6
_PATIENCE = 3_000
"""Shrinking ends after so many tries with no gain."""
_LARGEST_UNSHARED = 500


def hunt_for(subject: Subject, claim: str, where: Sequence[str], dimension: int, tries: int, seed: int) -> Hunt:
    """Look for a counterexample, shrink it, and check it again. After Ctrl-C the answer is the best so far.

    If the subject is a catalog, that gives the label, and is searched too.
    """
    conditions = [_parsed(subject, text) for text in where]
    condition = conditions[0].joined(conditions[1:]) if conditions else None
    goal, tally = HuntGoal(_parsed(subject, claim), condition, dimension, seed, subject.own), Tally()
    reader = subject.collection if isinstance(subject.collection, Reader) else None
    is_interrupted, held, remark = False, None, ""
    with subject.portions.opened():
        executor = subject.portions.executor
        try:
            try:
                _run(goal, tries, tally, executor, is_small=tries <= _LARGEST_UNSHARED)
            except KeyboardInterrupt:
                is_interrupted = True
                executor.workers.stop()
            found = _checked(goal, tally.examples[0], executor) if tally.examples else None
        except WorkerDiedError as error:
            raise CatalogError(f"the claim was not decided: {error}") from None
        try:
            if reader and not is_interrupted:
                held = _first_held(subject, reader, goal, conditions, found["n_lattice_points"] if found else None)
        except KeyboardInterrupt:
            is_interrupted = True
            executor.workers.stop()
        except CatalogError as error:  # The hunt's own answer is still good.
            remark = f" The catalog was not searched to its end: {str(error).partition(chr(10))[0].rstrip(':')}."
    if found and reader:
        found = Values(reader.lookup, in_any_coordinates=found["in_any_coordinates"])
    terms = [*goal.claim.terms, *(condition.terms if condition else ())]
    statement = f"{claim_words(subject, goal.claim)} {_outcome(goal, tally, found, held)}{remark}"
    statement += (" The hunt was interrupted." if is_interrupted else "") + subject.credit(terms)
    answer = Hunt(found=False, n_tried=tally.outcomes.total(), statement=statement, is_interrupted=is_interrupted)
    if found:
        vertices, code = _vertices(found), tally.examples[0].recipe.code()
        size, label = found["n_lattice_points"], found["label"]
    elif held:
        vertices, code = held.vertices, f"smooth_polytope({list(held.vertices)})"
        size, label = held.n_lattice_points, held.label
    else:
        return answer
    return replace(answer, found=True, vertices=vertices, n_lattice_points=size, label=label, construction=code)


def _parsed(subject: Subject, text: str) -> Expression:
    """An expression that can be asked of a polytope with no label."""
    expression = Expression.parse(text, subject.own)
    if expression.named_labels or {"label", "position"} & set(expression.terms):
        raise InputError(f"`{expression.text}` speaks of labels, and the polytopes of a hunt have none")
    return expression


def _sent(work: partial, executor: Executor, is_small: bool) -> object:  # type: ignore[type-arg]
    """A small job stays in this process, unless it runs a user's file or a cluster was named."""
    return work if is_small and not executor.scheduler and not executor.workers.isolated else packed(work, executor)


def _run(goal: HuntGoal, tries: int, tally: Tally, executor: Executor, is_small: bool) -> None:
    sent, size, last_gain = _sent(partial(run_tries, goal), executor, is_small), min(_LONGEST_ROUND, 1 + tries // 20), 0
    with executor.reporter.task("Hunting", tries) as task:
        for start in range(0, tries, size):
            numbers, known = range(start, min(tries, start + size)), tally.examples
            units = [(sent, (numbers[k::_UNITS_IN_A_ROUND], known)) for k in range(min(size, _UNITS_IN_A_ROUND))]
            for part in executor.map(call_packed, units, is_small=callable(sent)):
                tally.outcomes += part.outcomes
                tally.examples = _kept([*tally.examples, *part.examples])
                tally.fingerprints |= part.fingerprints
                task.advance(part.outcomes.total())
            if not tally.examples:
                continue
            if not known or tally.examples[0][:3] != known[0][:3]:
                last_gain = numbers.stop
                task.note = f"the smallest counterexample has {tally.examples[0].n_lattice_points:,} lattice points"
            if numbers.stop - last_gain >= _PATIENCE or tally.examples[0].n_lattice_points == goal.dimension + 1:
                return


def _kept(examples: Iterable[Example]) -> list[Example]:
    """The smallest example of each shape. Several shapes make a dead end less likely."""
    by_shape: dict[object, Example] = {}
    ordered = sorted(examples, key=lambda example: example[:4])
    for example in ordered:
        shape = example.recipe.dimensions if isinstance(example.recipe, Simplices) else type(example.recipe)
        by_shape.setdefault(shape, example)
    return list(by_shape.values())[:_MOST_KEPT]


def _vertices(values: Values) -> tuple[tuple[int, ...], ...]:
    """The normal form, unless that is past its limit."""
    try:
        return tuple(values["vertices"])
    except PastLimitError:
        return tuple(sorted(values["in_any_coordinates"].vertices))


def _checked(goal: HuntGoal, example: Example, executor: Executor) -> Values:
    values, sent = Values(in_any_coordinates=example.recipe.build()), _sent(partial(recheck, goal), executor, True)
    if list(executor.map(call_packed, [(sent, _vertices(values))], is_small=callable(sent))) != [FAILS]:
        raise CatalogError(
            f"the claim failed for {example.recipe.code()}, but not when that was checked again from its vertices; "
            "a claim must depend on the polytope alone"
        )
    return values


def _first_held(
    subject: Subject, reader: Reader, goal: HuntGoal, where: Sequence[Expression], fewer_than: int | None
) -> Record | None:
    """The first counterexample that a catalog holds, if it has fewer lattice points than the one found."""
    d, parts = goal.dimension, [part for each in where for part in each.parts()]
    conditions = [Condition("dimension", "=", d), *(part for part in parts if isinstance(part, Condition))]
    conditions += [Condition("n_lattice_points", "<", fewer_than)] if fewer_than else []
    expressions = [*(part for part in parts if not isinstance(part, Condition)), goal.claim.negated()]
    for collection in [
        *([reader] if d in reader.coverage else []),
        *([reader.fano] if d in reader.fano_counts else []),
    ]:
        asked = replace(subject, collection=collection)
        selection = Selection(asked, *split(asked, conditions, expressions), keeps_doubtful=True)
        if selection.engine():
            labels: Iterable[str | None] = collection.labels(selection.stored, 1)
        else:
            labels = selection.mapped(lambda scope: None if scope.is_doubtful else scope.entry["label"], ())
        for label in filter(None, labels):
            return collection.get(label)
    return None


def _outcome(goal: HuntGoal, tally: Tally, found: Values | None, held: Record | None) -> str:
    """What a sentence says after the claim."""
    outcomes, d, n_tries = tally.outcomes, goal.dimension, tally.outcomes.total()
    tries = f"{n_tries:,} random {'try' if n_tries == 1 else 'tries'}"
    source = f"(seed {goal.seed}, smooth-polytope-catalog {__version__})"
    clause = f" that satisfies `{goal.where.text}`" if goal.where else ""
    if found:
        name = f", {found['label']}," if found["label"] else ""
        smaller = (
            f" The catalog holds a smaller one: {held.label}, with {held.n_lattice_points:,} lattice points."
            if held
            else ""
        )
        return (
            f"fails for a {noun(d, 1)}{name} with {found['n_lattice_points']:,} lattice points{clause}. That is the "
            f"smallest counterexample that {tries} reached {source}; smaller ones may exist.{smaller}"
        )
    if held:
        return (
            f"fails for a {noun(d, 1)}, {held.label}, with {held.n_lattice_points:,} lattice points{clause}. "
            f"It is from the catalog; {tries} reached none {source}."
        )
    n_different, n_held = len(tally.fingerprints), outcomes[HOLDS]
    polytopes = f"at least {n_different:,} different {noun(d)}" if n_different > 1 else f"at least one {noun(d, 1)}"
    satisfying = clause.replace("satisfies", "satisfy", 1) if n_different > 1 else clause
    details = f" It held in {n_held:,} of them, which gave {polytopes}{satisfying}." if n_held else ""
    if outcomes[UNDECIDED]:
        details += f" It was undecided in {outcomes[UNDECIDED]:,}."
    if not details:
        details = f" None gave a polytope{clause}." if n_tries else ""
    return f"was not refuted by {tries} {source}.{details} This is no proof."
