"""The advice in a report."""
