"""Models that are built from a few parameters."""
