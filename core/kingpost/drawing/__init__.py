"""Dimensioned drawings as plain SVG: sheets for the shop, and joints for the report."""
