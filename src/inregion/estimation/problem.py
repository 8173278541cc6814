"""Likelihood and prior as seen from the ML state. All sampling happens in its eigenbasis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import Estimate
from inregion.estimation.objective import Objective
from inregion.priors.base import UNIFORM, Prior
from inregion.spaces.basis import adjoint


@dataclass(frozen=True, eq=False)
class Problem:
    data: CountData
    estimate: Estimate
    prior: Prior = UNIFORM

    @property
    def dimension(self) -> int:
        return self.data.dimension

    @cached_property
    def ml_state(self) -> Array:
        return np.diag(self.estimate.eigenvalues).astype(complex)

    @property
    def prior_strength(self) -> float:
        return self.prior.gaussian_strength(self.data.copies)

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

    def drop(self, states: Array) -> Array:
        """Δ = log L_max − log L. The region of λ is Δ ≤ −log λ."""
        return -np.log1p(self.term_changes(states)) @ self.objective.weights
