"""The priors' names, and the words for them. Nothing here computes, so it is quick to import."""

import os
from pathlib import Path

TITLES = {
    "uniform": "uniform prior",
    "gaussian": "Gaussian prior",
    "bures": "Bures prior",
    "jeffreys": "Jeffreys prior",
}
DEFAULT = "uniform"
IN_KERNELS = ("uniform", "gaussian")  # these need no Metropolis step, and every route takes them
CHOICES = f"{', '.join(TITLES)}, or a Python file (.py) that defines log_prior(state)"

_MEANINGS = {
    "uniform": "uniform in the Hilbert-Schmidt measure",
    "gaussian": "a Gaussian about the ML state, whose covariance is {scale:g} times the inverse Fisher "
    "information",
    "bures": "uniform in the Bures measure",
    "jeffreys": "the Jeffreys density of the multinomial, Π p^(−1/2) over all outcomes, taken on the states",
}


def is_file(given: object) -> bool:
    return isinstance(given, str | os.PathLike) and os.fspath(given).endswith(".py")


def name_of(given: str) -> str:
    """That of a file is its stem."""
    return Path(given).stem if is_file(given) else given


def title_of(name: str) -> str:
    return TITLES.get(name, f"prior “{name}”")


def meaning_of(name: str, scale: float) -> str:
    """It completes the sentence "The prior is …". `scale` is that of the Gaussian prior."""
    return _MEANINGS[name].format(scale=scale) if name in _MEANINGS else f"your own, “{name}”"
