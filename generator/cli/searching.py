"""The command `count`, which runs a search and writes no catalog."""

import json
from collections import Counter
from pathlib import Path

import click

from catalog.cli import options
from catalog.fields.values import json_text
from catalog.limits import MAX_FANO_DIMENSION
from generator.cli import job_options


@click.command(
    epilog="""\b
Examples:
  polytope-catalog count --dim 3 --limit 50
  polytope-catalog count --collection fano --dim 5"""
)
@click.option("--dim", "dimension", type=options.DIMENSION, required=True, help="The dimension.")
@click.option("--limit", type=job_options.LIMIT, help=job_options.LIMIT_HELP)
@options.collection
@job_options.method
@click.option("--certify", is_flag=True, help="Also find and check a quadratic triangulation of each polytope.")
@click.option(
    "--work",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder for the unfinished work, from which the count resumes. A long count uses the cache by default.",
)
@options.jobs
@options.scheduler
@options.as_json
def count(
    dimension: int,
    limit: int | None,
    collection: str,
    method: str,
    certify: bool,
    work: Path | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Count the smooth polytopes by their number of lattice points, or the Fano varieties by their Picard rank.

    No catalog is read or written.
    """
    if collection == "fano":
        _count_fano(dimension, jobs, scheduler, as_json)
        return
    if limit is None:
        raise click.UsageError("Missing option '--limit'.")
    from catalog.runtime.executor import Executor
    from catalog.runtime.progress import Reporter
    from generator.pipeline.count import count_polytopes

    reporter = Reporter()
    with Executor(reporter, jobs, scheduler) as executor:
        counts, nodes, certified = count_polytopes(dimension, limit, method, certify, work, executor)
    answer = {"dimension": dimension, "limit": limit, "total": sum(counts.values()), "counts": counts}
    rows = [("points", "polytopes"), *counts.items(), ("total", answer["total"])]
    reporter.say(f"Visited {sum(nodes):,} search nodes.")
    if certified:
        answer |= {"certified": certified.n_certified, "undecided": [p.normal_form for p in certified.uncertified]}
        reporter.say(f"The most tries that a certificate took without the solvers: {certified.most_tries:,}.")
    if as_json:
        print(json.dumps(answer))
    else:
        print("\n".join(f"{points:>6}  {number:>9}" for points, number in rows))
    if certified:
        if not as_json:
            print(f"{certified.n_certified} certified, {len(certified.uncertified)} undecided")
        for form, is_idp, is_quadratic in certified.uncertified:
            click.echo(
                f"No certificate for {json_text(form)} ({is_idp=}, {is_quadratic=}); please report it.", err=as_json
            )


def _count_fano(dimension: int, jobs: int | None, scheduler: str | None, as_json: bool) -> None:
    from catalog.runtime.executor import Executor
    from catalog.runtime.progress import Reporter
    from generator.search.fano.classify import classify

    if given := [name for name in ("limit", "method", "certify", "work") if options.is_given(name)]:
        raise click.UsageError(f"--{given[0]} has no meaning for the Fano collection")
    if dimension > MAX_FANO_DIMENSION:
        raise click.UsageError(f"the Fano varieties are counted up to dimension {MAX_FANO_DIMENSION}")
    with Executor(Reporter(), jobs, scheduler) as executor:
        polytopes, n_nodes = classify(dimension, executor)
        executor.reporter.say(f"Visited {n_nodes:,} search nodes.")
    counts = dict(sorted(Counter(len(rays) - dimension for rays in polytopes).items()))
    if as_json:
        print(json.dumps({"dimension": dimension, "total": len(polytopes), "by_picard_rank": counts}))
    else:
        rows = [("Picard rank", "varieties"), *counts.items(), ("total", len(polytopes))]
        print("\n".join(f"{rank:>11}  {number:>9}" for rank, number in rows))
