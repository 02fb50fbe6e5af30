"""From records to the cells of their rows. The exact values in `catalog.fields` are the independent check."""
