"""Plane stresses in a timber member, by finite elements."""
