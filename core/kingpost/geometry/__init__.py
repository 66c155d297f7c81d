"""Solids made from the model, and what is measured on them. Nothing here depends on a load."""
