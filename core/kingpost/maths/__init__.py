"""Vectors, frames and plane polygons. Nothing here knows of timber."""
