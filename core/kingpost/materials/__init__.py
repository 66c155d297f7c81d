"""Timber classes, steel and bolt grades and cable products, read from the tables in data/."""
