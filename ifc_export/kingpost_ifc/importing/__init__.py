"""Timber members from an architect's IFC file, and later revisions of it."""
