"""The catalog as data for the browser, and the one pass over all its rows that writes it."""
