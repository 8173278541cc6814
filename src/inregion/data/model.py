"""The object that every reader and the simulation produce."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from inregion.arrays import Array


@dataclass(frozen=True, eq=False)
class CountData:
    """Counts, and the measurement that produced them. `inregion.load` builds and checks one.

    Outcomes with the same `setting` were counted together: outcome j of setting s has probability
    tr(ρ E_j) / tr(ρ G_s), where G_s is the sum of that setting's effects.
    """

    effects: Array = field(repr=False)  # (M, D, D), positive
    counts: Array  # (M,), not negative
    setting: Array  # (M,), numbered from 0 without gaps
    conventions: tuple[str, ...] = ()  # what the reader assumed, one sentence each
    source: str = ""  # the file's name, without its folder

    @property
    def dimension(self) -> int:
        return int(self.effects.shape[-1])

    @property
    def copies(self) -> float:
        return float(self.counts.sum())

    def setting_sums(self, values: Array) -> Array:
        """Add up values (M, ...) over the outcomes of each setting."""
        sums = np.zeros((self.setting.max() + 1, *values.shape[1:]), values.dtype)
        np.add.at(sums, self.setting, values)
        return sums

    def probabilities(self, state: Array) -> Array:
        """The probability (M,) of each outcome within its setting."""
        rates = (self.effects.reshape(len(self.counts), -1) @ state.T.ravel()).real.clip(min=0)
        totals = self.setting_sums(rates)[self.setting]
        return np.divide(rates, totals, out=np.zeros_like(rates), where=totals > 0)


def projectors(kets: ArrayLike) -> Array:
    """|k⟩⟨k|, (..., D) → (..., D, D)."""
    vectors = np.asarray(kets, complex)
    return vectors[..., :, None] * vectors[..., None, :].conj()
