"""Where the levels go: densely where C rises and where t/u bends, evenly in log t elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincinv

from inregion.arrays import Array

LOWEST_CREDIBILITY, LEFT_OUT = 1e-4, 1e-7
RISE_SHARE, EVEN_SHARE, BEND_SHARE = 0.55, 0.28, 0.17


@dataclass(frozen=True)
class Rise:
    """A rough C(t): the gamma distribution with the posterior mean κ and the spread of Δ."""

    mean: float
    spread: float

    @property
    def shape(self) -> float:
        return (self.mean / self.spread) ** 2

    def credibility(self, drops: Array) -> Array:
        return gammainc(self.shape, self.shape * drops / self.mean)

    def drop(self, credibility: float) -> float:
        return float(gammaincinv(self.shape, credibility) * self.mean / self.shape)

    def score(self, drops: Array) -> Array:
        """Wilson and Hilferty's transform of Δ to a standard normal variable."""
        return 3 * np.sqrt(self.shape) * (np.cbrt(drops / self.mean) - 1 + 1 / (9 * self.shape))


def spaced_drops(count: int, rise: Rise, prior_median: float, prior_spread: float) -> Array:
    """Ascending t. The last exceeds the prior's median drop by 1, and so lies beyond −log λ_crit."""
    lowest, highest = rise.drop(LOWEST_CREDIBILITY), max(rise.drop(1 - LEFT_OUT), prior_median + 1)
    drops = np.geomspace(lowest, highest, 20_000)
    stretches = (
        (RISE_SHARE, np.arctan(rise.score(drops) / 2.5)),
        (EVEN_SHARE, np.log(drops)),
        (BEND_SHARE, np.arcsinh((drops - prior_median) / prior_spread)),
    )
    position = sum(share * (each - each[0]) / (each[-1] - each[0]) for share, each in stretches)
    return np.interp(np.linspace(0, 1, count), position, drops)
