"""Processes, the cluster, interrupts and progress."""
