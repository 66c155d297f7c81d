"""Second opinions on the buckling of columns."""
