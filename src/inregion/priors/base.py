"""The seam between a prior and the samplers and closed forms."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.priors import names


@dataclass(frozen=True)
class Prior:
    """By itself, the uniform prior. Any other is that times e^f, times a Gaussian about the ML state."""

    name = names.DEFAULT  # of its folder, and part of every random stream's name
    takes_scale = False

    @property
    def title(self) -> str:
        return names.title_of(self.name)

    @property
    def in_kernels(self) -> bool:
        """Whether f is zero. If not, only hit-and-run can sample it, with a Metropolis step."""
        return self.name in names.IN_KERNELS

    def log_density(self, states: Array, data: CountData) -> Array:
        """f (n,), up to a constant, of states (n, D, D) of full rank in the basis of the data."""
        return np.zeros(len(states))

    def gaussian_strength(self, copies: float) -> float:
        """The Gaussian factor is exp(−strength δ·F·δ/2), with δ = r − r_ML."""
        return 0.0

    def direct_draws(self, rng: np.random.Generator, count: int, dimension: int) -> Array | None:
        """Independent states (count, D, D), if there is a way to draw them that should replace a chain."""
        return None


@dataclass(frozen=True)
class Gaussian(Prior):
    """About the ML state, with the covariance `scale` × F⁻¹. The scale is N by default."""

    scale: float | None = None

    name = "gaussian"
    takes_scale = True

    def gaussian_strength(self, copies: float) -> float:
        return 1 / (self.scale or copies)


UNIFORM = Prior()
