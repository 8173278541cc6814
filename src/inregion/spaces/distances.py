"""The paper's three distances from the ML state, whose region averages are the capacities."""

import numpy as np

from inregion.arrays import Array

DISTANCES = {"hs": "Hilbert-Schmidt", "trace": "trace-class", "bures": "Bures"}


def hilbert_schmidt(states: Array, eigenvalues: Array) -> Array:
    """tr (ρ − ρ_ML)² of states (n, D, D), written in the eigenbasis of ρ_ML."""
    parts = (states - np.diag(eigenvalues)).reshape(len(states), -1).view(float)
    return np.einsum("ni,ni->n", parts, parts)


def trace_class(states: Array, eigenvalues: Array) -> Array:
    """tr |ρ − ρ_ML|, without the ½ of other conventions."""
    return np.abs(np.linalg.eigvalsh(states - np.diag(eigenvalues))).sum(axis=-1)


def bures(states: Array, eigenvalues: Array) -> Array:
    """2 (1 − √F). Only the block on the support of ρ_ML matters; `eigenvalues` descend."""
    roots = np.sqrt(eigenvalues[eigenvalues > 0])
    overlap = states[:, : len(roots), : len(roots)] * np.outer(roots, roots)
    return 2 * (1 - np.sqrt(np.linalg.eigvalsh(overlap).clip(min=0)).sum(axis=-1))


def distances(states: Array, eigenvalues: Array) -> Array:
    """(n, 3), in the order of `DISTANCES`."""
    return np.column_stack([each(states, eigenvalues) for each in (hilbert_schmidt, trace_class, bures)])
