"""From records to the columns of their rows. `catalog.invariants` is the exact, independent check."""
