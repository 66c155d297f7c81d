"""All checks of a model."""

from kingpost.checks.incremental import Checker
from kingpost.checks.result import Result
from kingpost.model.structure import Model


def check(model: Model) -> Result:
    """Every rule that applies. Raises InputError where the model cannot be built."""
    return Checker().check(model)
