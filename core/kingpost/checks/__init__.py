"""The checks: formulas applied to what is measured on the model."""
