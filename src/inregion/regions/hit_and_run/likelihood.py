"""log L = Σ n_j log tr(ρ E_j) − Σ N_s log tr(ρ G_s), written out in kets, as hit-and-run needs it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.spaces.basis import to_coordinates, trace

ROUNDING = 1e-13  # relative size below which a part of an operator is rounding error
CHUNK = 1024  # operators handled at once, to bound temporary memory


@dataclass(frozen=True, eq=False)
class Likelihood:
    """log L = Σ w_j log tr(ρ T_j) over T terms: outcomes that were seen, and the sums G_s with w = −N_s.

    Each T_j is a sum of |k⟩⟨k|. Terms are sorted by falling rank, and layer r, which is
    `kets[layers[r]:layers[r + 1]]`, holds the r-th ket of the first terms. All sums are then contiguous.
    """

    kets: Array  # (K, D)
    layers: Array  # (largest rank + 1,)
    weights: Array  # (T,)

    @classmethod
    def of(cls, data: CountData) -> "Likelihood":
        sums, totals = data.setting_sums(data.effects), data.setting_sums(data.counts)
        # A G_s proportional to the identity only adds a constant.
        uneven = np.linalg.norm(to_coordinates(sums), axis=1) > ROUNDING * trace(sums)
        uneven &= totals > 0
        seen = data.counts > 0
        terms = [_kets_of(data.effects[j]) for j in np.flatnonzero(seen)]
        terms += [_kets_of(operator) for operator in sums[uneven]]
        weights = np.concatenate([data.counts[seen], -totals[uneven]]).astype(float)
        order = sorted(range(len(terms)), key=lambda j: -len(terms[j]))
        layers = [[terms[j][r] for j in order if len(terms[j]) > r] for r in range(len(terms[order[0]]))]
        return cls(np.concatenate(layers), np.cumsum([0, *map(len, layers)]), weights[order])

    @property
    def dimension(self) -> int:
        return int(self.kets.shape[1])

    @cached_property
    def owners(self) -> Array:
        """The term (K,) of each ket."""
        return np.concatenate([np.arange(size) for size in np.diff(self.layers)])

    @cached_property
    def coordinates(self) -> Array:
        """tr(T_j Ω), (T, d)."""
        result = np.zeros((len(self.weights), self.dimension**2 - 1))
        for first, end in zip(self.layers[:-1], self.layers[1:], strict=True):
            for start in range(0, end - first, CHUNK):
                kets = self.kets[first:end][start : start + CHUNK]
                result[start : start + len(kets)] += to_coordinates(projectors(kets))
        return result

    def rates(self, factor: Array) -> Array:
        """tr(A A† T_j), (T,). Going through the factor A keeps tiny rates accurate."""
        amplitudes = self.kets @ factor.conj()
        return np.bincount(self.owners, (amplitudes.real**2 + amplitudes.imag**2).sum(axis=1))

    def second_moment(self, coefficients: Array) -> Array:
        """Σ c_j tr(T_j Ω) tr(T_j Ω), (d, d). With c = w/rate² it is the observed Fisher information."""
        return (self.coordinates.T * coefficients) @ self.coordinates

    def relative_to(self, basis: Array, eigenvalues: Array) -> "Likelihood":
        """The same function in the eigenbasis of a state, scaled so that all rates are 1 at that state."""
        scales = np.sqrt(self.rates(basis * np.sqrt(eigenvalues)))
        return replace(self, kets=self.kets @ basis.conj() / scales[self.owners, None])


def _kets_of(operator: Array) -> Array:
    """(rank, D) kets whose projectors add up to a positive operator."""
    pivot = operator.diagonal().real.argmax()
    size = operator[pivot, pivot].real
    ket = operator[:, pivot] / np.sqrt(size)
    if operator.trace().real - np.vdot(ket, ket).real <= ROUNDING * size:
        return ket[None]
    values, vectors = np.linalg.eigh(operator)
    kept = values > ROUNDING * values[-1]
    return (vectors[:, kept] * np.sqrt(values[kept])).T
