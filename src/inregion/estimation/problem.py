"""Likelihood and prior as seen from the ML state. All sampling happens in its eigenbasis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import Estimate, with_floor
from inregion.estimation.objective import Objective
from inregion.regions.hit_and_run.likelihood import Likelihood
from inregion.spaces.basis import adjoint, to_coordinates


@dataclass(frozen=True, eq=False)
class Problem:
    data: CountData
    estimate: Estimate
    prior: str = "uniform"
    prior_scale: float | None = None

    @property
    def dimension(self) -> int:
        return self.data.dimension

    @cached_property
    def ml_state(self) -> Array:
        return np.diag(self.estimate.eigenvalues).astype(complex)

    @property
    def prior_strength(self) -> float:
        """The prior is exp(−strength δ·F·δ/2) with δ = r − r_ML; zero is the uniform prior."""
        return 0.0 if self.prior == "uniform" else 1 / (self.prior_scale or self.data.copies)

    def to_ml_basis(self, states: Array) -> Array:
        return adjoint(self.estimate.basis) @ states @ self.estimate.basis

    def to_data_basis(self, states: Array) -> Array:
        return self.estimate.basis @ states @ adjoint(self.estimate.basis)

    @cached_property
    def objective(self) -> Objective:
        return Objective(self.data)

    @cached_property
    def ml_terms(self) -> Array:
        return self.objective.terms(self.data.measurement.rates(self.estimate.state))

    def term_changes(self, states: Array) -> Array:
        """The terms (..., T) of `objective` over the ML state's, less one, and above −1 against rounding."""
        rates = self.data.measurement.rates(self.to_data_basis(states - self.ml_state))
        return (self.objective.terms(rates) / self.ml_terms).clip(min=-1 + 1e-15)

    # The rest writes out effects or d × d matrices, and so serves up to five qubits.

    @cached_property
    def likelihood(self) -> Likelihood:
        return Likelihood.of(self.data).relative_to(self.estimate.basis, self.estimate.eigenvalues)

    @cached_property
    def gradient(self) -> Array:
        return self.likelihood.weights @ self.likelihood.coordinates

    @cached_property
    def curvature(self) -> Array:
        """The Hessian (d, d) of Δ, which may be singular."""
        return self.likelihood.second_moment(self.likelihood.weights)

    @cached_property
    def fisher(self) -> Array:
        return with_floor(self.curvature)

    def offsets(self, states: Array) -> Array:
        """δ = r − r_ML, (..., d)."""
        return to_coordinates(states - self.ml_state)

    def rate_changes(self, states: Array) -> Array:
        """tr(ρ T_j)/tr(ρ_ML T_j) − 1, (..., T), kept above −1 against rounding."""
        return (self.offsets(states) @ self.likelihood.coordinates.T).clip(min=-1 + 1e-15)

    def drop(self, states: Array) -> Array:
        """Δ = log L_max − log L. The region of λ is Δ ≤ −log λ."""
        return -np.log1p(self.rate_changes(states)) @ self.likelihood.weights

    def gaussian_drop(self, states: Array) -> Array:
        """The paper's second-order expansion of Δ."""
        offsets = self.offsets(states)
        return ((offsets @ self.fisher / 2 - self.gradient) * offsets).sum(axis=-1)
