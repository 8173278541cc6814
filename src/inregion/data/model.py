"""The object that every reader and the simulation produce."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inregion.arrays import Array
from inregion.data.noise import Background, Rounds
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.spaces.space import Space


@dataclass(frozen=True, eq=False, init=False)
class CountData:
    """Counts, and the measurement that produced them. `inregion.load` builds and checks one.

    Outcomes with the same `setting` were counted together: outcome j of setting s has probability
    tr(ρ E_j) / tr(ρ G_s), where G_s is the sum of that setting's effects.
    """

    effects: Array = field(repr=False)  # (M, D, D), positive; built on demand, and refused if too large
    counts: Array  # (M,), not negative
    setting: Array  # (M,), numbered from 0 without gaps
    conventions: tuple[str, ...]  # what the reader assumed, one sentence each
    source: str  # the file's name, without its folder
    measurement: Measurement = field(repr=False)
    space: Space = field(repr=False)
    rounds: Rounds | None = field(
        default=None, repr=False
    )  # forgotten when the counts are replaced by others
    background: Background | None = field(default=None, repr=False)  # which the effects already hold
    letters: tuple[str, ...] = field(default=(), repr=False)  # the file's own names of the levels 0, 1, …

    def __init__(
        self,
        effects: Array | Measurement,
        counts: Array,
        setting: Array,
        conventions: tuple[str, ...] = (),
        source: str = "",
        *,
        measurement: Measurement | None = None,
        space: Space | None = None,
        rounds: Rounds | None = None,
        background: Background | None = None,
        letters: tuple[str, ...] = (),
    ) -> None:
        """`measurement` is for `dataclasses.replace`, which must not lose a calibration's noise."""
        if isinstance(effects, Measurement):
            measurement = effects
        elif measurement is None or effects is not vars(measurement).get("effects"):
            measurement = DenseMeasurement(effects)
        vars(self).update(
            measurement=measurement, counts=counts, setting=setting, conventions=conventions, source=source
        )
        if rounds and not np.array_equal(rounds.counts, counts):
            rounds = None
        if background and background.means.shape != np.shape(counts):
            background = None
        vars(self).update(_space=space, rounds=rounds, background=background, letters=letters)

    def changed(self, **changes: Any) -> "CountData":
        """Like `dataclasses.replace`, but without writing out the effects."""
        names = ("counts", "setting", "conventions", "source", "rounds", "background", "letters")
        kept = {name: getattr(self, name) for name in names} | {"space": vars(self)["_space"]}
        return CountData(changes.pop("effects", self.measurement), **kept | changes)

    @property
    def dimension(self) -> int:
        return self.measurement.dimension

    @property
    def copies(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def shots(self) -> Array:
        """For each outcome (M,), the total count of its setting."""
        return self.over_settings(self.counts)

    @property
    def background_variances(self) -> Array | float:
        """What a counted background adds to the variance of each outcome (M,)."""
        return self.background.variances if self.background else 0.0

    def setting_sums(self, values: Array) -> Array:
        """Add up values (M, ...) over the outcomes of each setting."""
        order, starts, _ = self._grouping
        return np.add.reduceat(values if order is None else values[order], starts)

    def over_settings(self, values: Array) -> Array:
        """For each outcome (..., M), the sum over its setting."""
        order, starts, sizes = self._grouping
        if order is None:
            return np.add.reduceat(values, starts, axis=-1).repeat(sizes, axis=-1)
        return np.add.reduceat(values[..., order], starts, axis=-1)[..., self.setting]

    def probabilities(self, state: Array) -> Array:
        """The probability (M,) of each outcome within its setting."""
        rates = self.measurement.rates(np.asarray(state)).clip(min=0)
        totals = self.over_settings(rates)
        return np.divide(rates, totals, out=np.zeros_like(rates), where=totals > 0)

    @cached_property
    def _grouping(self) -> tuple[Array | None, Array, Array]:
        """The order that sorts the outcomes by setting, if they need it; each setting's start and size."""
        sizes = np.bincount(self.setting)
        order = None if (np.diff(self.setting) >= 0).all() else np.argsort(self.setting, kind="stable")
        return order, np.cumsum(sizes) - sizes, sizes


def _space_of(data: CountData) -> Space:
    """Found late, because the effects may be unchecked, or replaced by some of another dimension."""
    given = vars(data).get("_space")
    return given if given and given.dimension == data.dimension else Space.of_dimension(data.dimension)


# Set afterwards, or the dataclass would take each property for its field's default.
CountData.space = property(_space_of)  # type: ignore[assignment]
CountData.effects = property(lambda self: self.measurement.effects)  # type: ignore[assignment]


def projectors(kets: ArrayLike) -> Array:
    """|k⟩⟨k|, (..., D) → (..., D, D)."""
    vectors = np.asarray(kets, complex)
    return vectors[..., :, None] * vectors[..., None, :].conj()
