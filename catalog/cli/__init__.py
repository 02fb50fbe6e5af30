"""The commands that only read a catalog: arguments, printing and exit status."""
