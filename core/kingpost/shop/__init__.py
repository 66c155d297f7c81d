"""What the shop gets: position numbers, a bill of materials, DXF, BTLx and drawings."""
