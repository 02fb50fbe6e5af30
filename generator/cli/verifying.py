"""`verify`."""

import click

from catalog.cli import options
from catalog.errors import CatalogError
from catalog.questions.conditions import parse_conditions
from catalog.storage.opening import open_reader


@click.command(
    epilog="""\b
Examples:
  polytope-catalog verify --catalog downloaded.sqlite
  polytope-catalog verify --points ..40
  polytope-catalog verify --dim 3 --points 41.. --sample 20000
  polytope-catalog verify --complete --sample 5000"""
)
@click.option(
    "--dim", "dimensions", type=options.DIMENSION, multiple=True, help="Only this dimension; may be repeated."
)
@click.option("--points", metavar="RANGE", help="Only these numbers of lattice points: 5, 5..8, 5.. or ..8.")
@click.option("--sample", type=options.Integer(1, None), help="Only so many entries of the range, at random.")
@click.option("--seed", type=options.Integer(0, None), default=0, help="Which random sample.")
@click.option(
    "--complete",
    is_flag=True,
    help="Also look for gaps by closed forms, products, fans, blow-ups and blow-downs, and say what each covered.",
)
@options.jobs
@options.scheduler
@options.catalog
def verify(
    dimensions: tuple[int, ...],
    points: str | None,
    sample: int | None,
    seed: int,
    complete: bool,
    jobs: int | None,
    scheduler: str | None,
    path: str,
) -> None:
    """Recompute entries without the kernels, check their certificates, and look for gaps. Exits with 1 on a fault."""
    from catalog.runtime.crew import Crew
    from catalog.runtime.progress import Reporter
    from generator.verification.run import Verification
    from generator.verification.scope import Scope

    scope = Scope(dimensions, [] if points is None else parse_conditions(f"n_lattice_points={points}"), sample, seed)
    with open_reader(path) as reader, Crew(Reporter(), jobs, scheduler) as crew:
        verification, n_faults = Verification(reader, scope, crew, is_complete=complete), 0
        for fault in verification.faults():
            print(fault)
            n_faults += 1
        if n_faults:
            raise CatalogError(f"{path} has {n_faults:,} fault{'s' * (n_faults != 1)}")
        n, total = verification.n_entries, reader.count()
        share = f"all {n:,}" if n == total else f"the {n:,} checked of {total:,}"
        print(f"OK: {share} entries are right, and no gap was found.")
        print("\n".join(f"  {line}" for line in verification.summary()))
