"""Making catalogs: `python -m benchmarks.catalogs`. It takes about ten minutes."""

import os
from shutil import rmtree

from benchmarks.measuring import header, measure, report, temporary_folder

JOBS = ("--limit 12", "--limit 80 --no-site", "--fano 4 --no-site", "--fano 5 --no-site")

if __name__ == "__main__":
    with temporary_folder() as folder:
        os.environ["SMOOTH_CATALOG_CACHE"] = str(folder / "cache")
        header("Command", "Time", "Memory")
        first = measure("generate-catalog", "--limit", 32, "--no-site", cwd=folder)
        report("`generate-catalog --limit 32 --no-site`, which first compiles the kernels", first)
        measure("generate-catalog", "--fano", 5, "--no-site", cwd=folder)  # Compile the others.
        for job in JOBS:
            rmtree(folder / "output")
            report(f"`generate-catalog {job}`", measure("generate-catalog", *job.split(), cwd=folder))
