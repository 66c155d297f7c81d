"""Advice beyond the code checks. None of it changes a verdict."""
