"""The ML state."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.maximise import maximise
from inregion.estimation.objective import Objective
from inregion.spaces.basis import adjoint, to_coordinates

# Outcomes never seen leave directions without curvature; this one makes them as wide as the state space.
LEAST_INFORMATION = 1.0


@dataclass(frozen=True, eq=False)
class Estimate:
    eigenvalues: Array  # (D,), descending, exactly zero beyond the rank
    basis: Array  # (D, D), the eigenvectors as columns
    gradient: Array  # (d,), g = ∂ log L/∂r
    information: Callable[[], Array] = field(repr=False)  # makes `fisher`, which most results never need
    optimality_gap: float

    @property
    def state(self) -> Array:
        return (self.basis * self.eigenvalues) @ adjoint(self.basis)

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(self.eigenvalues))

    @cached_property
    def fisher(self) -> Array:
        """(d, d), observed."""
        return self.information()

    @property
    def centre(self) -> Array:
        """r_c = r_ML + F⁻¹ g, the centre of the Gaussian approximation's ellipsoids."""
        return to_coordinates(self.state) + np.linalg.solve(self.fisher, self.gradient)


def estimate(data: CountData) -> Estimate:
    objective, maximum = Objective(data), maximise(data)
    rates = objective.rates(maximum.factor)
    gradient = objective.gradient(rates)
    basis, lengths, _ = np.linalg.svd(maximum.factor)
    # Any basis of the null space would do; in the gradient's own, the sampler's coordinates decouple.
    null = basis[:, len(lengths) :]
    basis[:, len(lengths) :] = null @ np.linalg.eigh(-adjoint(null) @ gradient @ null)[1]
    return Estimate(
        eigenvalues=np.pad(lengths**2, (0, null.shape[1])),
        basis=basis,
        gradient=to_coordinates(gradient),
        information=partial(_fisher, objective, rates),
        optimality_gap=maximum.gap,
    )


def _fisher(objective: Objective, rates: Array) -> Array:
    coefficients = objective.weights / objective.terms(rates) ** 2
    return with_floor(objective.second_moment(coefficients, np.eye(objective.data.dimension)))


def with_floor(fisher: Array) -> Array:
    values, axes = np.linalg.eigh(fisher)
    return (axes * values.clip(min=max(LEAST_INFORMATION, 1e-14 * values[-1]))) @ axes.T
