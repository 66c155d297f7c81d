"""The derivation of each check, restated for its governing case as steps on a sheet."""
