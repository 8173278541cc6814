"""Properties of states ρ = B B†, from factors B (..., D, rank) of unit norm."""

from collections.abc import Callable
from functools import partial

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import adjoint

MEANINGS = {
    "purity": "purity tr ρ²",
    "fidelity": "fidelity (tr √(√σ ρ √σ))² to the target σ, which is ⟨ψ|ρ|ψ⟩ for a pure target",
    "concurrence": "Wootters' concurrence, taking the four levels as two qubits",
}

SPIN_FLIP = np.fliplr(np.diag([-1, 1, 1, -1]))  # Y ⊗ Y


def properties(dimension: int, target: Array | None) -> dict[str, Callable[[Array], Array]]:
    """Those of `MEANINGS` that apply."""
    found: dict[str, Callable[[Array], Array]] = {"purity": purity}
    if target is not None:
        found["fidelity"] = partial(fidelity, target=target)
    if dimension == 4:
        found["concurrence"] = concurrence
    return found


def purity(factors: Array) -> Array:
    return (np.abs(adjoint(factors) @ factors) ** 2).sum(axis=(-2, -1))


def fidelity(factors: Array, target: Array) -> Array:
    overlap = adjoint(support_factor(target)) @ factors
    return np.linalg.svd(overlap, compute_uv=False).sum(axis=-1) ** 2


def support_factor(state: Array) -> Array:
    """T (D, rank) with T T† = state."""
    values, vectors = np.linalg.eigh(state)
    kept = values > 1e-14  # the square root would magnify rounding errors
    return vectors[:, kept] * np.sqrt(values[kept])


def concurrence(factors: Array) -> Array:
    roots = np.linalg.svd(factors.swapaxes(-1, -2) @ SPIN_FLIP @ factors, compute_uv=False)
    return (roots[..., 0] - roots[..., 1:].sum(axis=-1)).clip(min=0)
