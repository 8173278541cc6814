"""From what a user gives as a prior to the prior."""

from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.priors import names
from inregion.priors.base import UNIFORM, Gaussian, Prior
from inregion.priors.bures import Bures
from inregion.priors.jeffreys import Jeffreys
from inregion.priors.own import OwnPrior


def find_prior(given: Any, dimension: int, scale: float | None = None) -> Prior:
    """From a name, the path of a Python file, or a function. The user's own is tried out at once."""
    for prior in (UNIFORM, Gaussian(scale), Bures(), Jeffreys()):
        if isinstance(given, str) and given == prior.name:
            return prior
    if callable(given):
        own = OwnPrior(given, f"the prior's function {getattr(given, '__name__', '')}".strip())
    elif names.is_file(given):
        own = OwnPrior.from_file(Path(given).expanduser())
    else:
        raise InputError(f"prior is {given!r:.80}; choose {names.CHOICES}")
    own.check(dimension)
    return own
