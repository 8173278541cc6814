"""The largest CHSH value of two qubits, by the Horodeckis' formula."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.measurement.pauli import PAULIS
from inregion.quantities.base import OfTwoQubits
from inregion.spaces.basis import adjoint
from inregion.storage.variables import variable

_PAIRS = np.array([[np.kron(first, second) for second in PAULIS[1:]] for first in PAULIS[1:]])


class Chsh(OfTwoQubits):
    name = "chsh"
    meaning = "largest CHSH value over all settings, 2√(s₁² + s₂²) from the correlation matrix"
    phrase = "a maximal CHSH value"

    @property
    def limits(self) -> tuple[float, float]:
        return 0.0, float(np.sqrt(8))

    def of_factors(self, factors: Array) -> Array:
        strengths = np.linalg.svd(_correlations(factors @ adjoint(factors)), compute_uv=False)
        return 2 * np.hypot(strengths[..., 0], strengths[..., 1])

    def tangent(self, state: Array) -> Array:
        """The Bell operator a ⊗ (b + b′) + a′ ⊗ (b − b′) of the best settings."""
        a, a_prime, b, b_prime = _settings(state)
        return np.tensordot(np.outer(a, b + b_prime) + np.outer(a_prime, b - b_prime), _PAIRS)

    def wary_tangents(self, states: Array, errors: Array) -> Array:
        """Between equal correlations, as of a Bell state, only noise would choose the two to measure.

        The mean of the Bell operators of all those choices is a lower bound too, and a far steadier one.
        """
        noise = np.linalg.norm(_correlations(errors), 2, axis=(1, 2)).mean()
        left, strengths, right = np.linalg.svd(_correlations(states))
        angles = np.arctan2(strengths[:, 1], strengths[:, 0])
        weights = 2 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        for each, like_the_weakest in zip(weights, strengths <= strengths[:, 2:] + noise, strict=True):
            each[like_the_weakest] = each[like_the_weakest].mean()
        return np.tensordot(left * weights[:, None] @ right, _PAIRS)

    def details(self, state: Array) -> dict[str, xr.Variable]:
        meaning = "Bloch vectors that give the ML state its largest ⟨ab⟩ + ⟨ab'⟩ + ⟨a'b⟩ − ⟨a'b'⟩"
        return {
            "chsh_settings": variable(meaning, _settings(state), "chsh_setting", "bloch_axis"),
            "chsh_setting": variable(
                "a is of the first qubit, and b of the second", ["a", "a'", "b", "b'"], "chsh_setting"
            ),
            "bloch_axis": variable("axis of the Bloch sphere", list("xyz"), "bloch_axis"),
        }


def _correlations(states: Array) -> Array:
    """⟨σ_i ⊗ σ_j⟩, (..., 4, 4) → (..., 3, 3)."""
    return np.einsum("ijab,...ba->...ij", _PAIRS, states).real


def _settings(state: Array) -> Array:
    """The Bloch vectors (4, 3) of a, a′, b and b′."""
    left, strengths, right = np.linalg.svd(_correlations(state))
    angle = np.arctan2(strengths[1], strengths[0])
    along, across = np.cos(angle) * right[0], np.sin(angle) * right[1]
    return np.array([left[:, 0], left[:, 1], along + across, along - across])
