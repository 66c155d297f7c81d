"""Straight members as BTLx, the exchange format of timber joinery machines."""
