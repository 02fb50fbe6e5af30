"""Time and memory against the targets; docs/benchmarks.md has the results."""
