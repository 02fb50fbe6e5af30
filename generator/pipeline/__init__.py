"""Whole jobs: generate, restore, render, count, and the search on a fan."""
