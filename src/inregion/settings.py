"""The choices that turn counts into regions, shared by the workflow, the command line and Python."""

import math
from dataclasses import dataclass
from numbers import Integral, Real

from inregion.errors import InputError
from inregion.priors import names

DEFAULT_CREDIBILITY = 0.95
METHODS = ("exact", "paper")
SAMPLERS = ("auto", "hit-and-run", "gradient")
MIN_LEVELS, MAX_LEVELS = 24, 200
MIN_TARGET_ERROR, MAX_TARGET_ERROR = 1e-4, 0.1
PAPER_STEPS = 20_000


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    experiment: str = ""  # part of every random stream's name
    method: str = "exact"
    prior: str = names.DEFAULT  # its name
    prior_scale: float | None = None  # the Gaussian prior has covariance prior_scale × F⁻¹; N by default
    levels: int = 48
    target_error: float = 0.0025  # standard error of the credibility
    min_steps: int = PAPER_STEPS  # a level; `paper` takes exactly this many
    max_steps: int = 100_000_000  # a level: the cap on effort
    sampler: str = "hit-and-run"

    def __post_init__(self) -> None:
        for name, choices in (("method", METHODS), ("sampler", SAMPLERS)):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} is {getattr(self, name)!r}; choose {' or '.join(choices)}")
        if (self.method, self.sampler) == ("paper", "gradient"):
            raise InputError(
                "the method 'paper' is the article's hit-and-run, so it cannot use the sampler 'gradient'; "
                "choose the method 'exact', or leave the sampler out"
            )
        self._check("seed", Integral, 0, 2**63 - 1)
        self._check("levels", Integral, MIN_LEVELS, MAX_LEVELS)
        self._check("target_error", Real, MIN_TARGET_ERROR, MAX_TARGET_ERROR)
        self._check("min_steps", Integral, 1000, 10**12)
        self._check("max_steps", Integral, self.min_steps, 10**12)
        if self.prior_scale is not None:
            self._check("prior_scale", Real, 1e-2, 1e15)

    def _check(self, name: str, kind: type, lowest: float, highest: float) -> None:
        value = getattr(self, name)
        if not isinstance(value, kind) or math.isnan(value) or not lowest <= value <= highest:  # type: ignore
            what = "a whole number" if kind is Integral else "a number"
            raise InputError(f"{name} is {value!r}; give {what} from {lowest:g} to {highest:g}")
