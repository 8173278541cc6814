"""The largest problems that are accepted, checked before memory is taken."""

from collections.abc import Sequence
from math import prod

from inregion.errors import InputError

MAX_DIMENSION = 32  # of effects that are written out, and of anything that needs the Fisher matrix
MAX_EFFECT_ENTRIES = 2**25  # M D²: half a gigabyte of effects, and M = D³ at the largest D
MAX_OUTCOMES = 2**20  # of effects that are written out
MAX_QUBITS = 8  # of a product measurement
MAX_PRODUCT_OUTCOMES = 2**22  # eight qubits have 1,679,616 in Pauli bases
MAX_GRID = 2**23  # combinations of the qubits' own effects, measured or not
MAX_REGION_DIMENSION = 64
MAX_COPIES = 1e12  # beyond this, double precision no longer resolves a drop of 0.01 in log L


def max_outcomes(dimension: int) -> int:
    return min(MAX_OUTCOMES, MAX_EFFECT_ENTRIES // dimension**2)


def check_size(dimension: int, outcomes: int) -> None:
    """Of effects that are written out."""
    if not 2 <= dimension <= MAX_DIMENSION:
        raise InputError(
            f"dimension {dimension} is outside the limits of 2 to {MAX_DIMENSION} (five qubits) for general "
            f"effects; certify a subsystem of that size, or give up to {MAX_QUBITS} qubits as a table"
        )
    if outcomes > max_outcomes(dimension):
        raise InputError(
            f"{outcomes:,} outcomes exceed the limit of {max_outcomes(dimension):,} at dimension "
            f"{dimension}; add up the counts of repeated outcomes"
        )


def check_product_size(grid: Sequence[int], outcomes: int) -> None:
    """`grid` has the number of different effects of each qubit."""
    if not 1 <= len(grid) <= MAX_QUBITS:
        raise InputError(
            f"{len(grid)} qubits are outside the limit of 1 to {MAX_QUBITS}; keep fewer with --qubits"
        )
    if outcomes > MAX_PRODUCT_OUTCOMES:
        raise InputError(
            f"{outcomes:,} outcomes exceed the limit of {MAX_PRODUCT_OUTCOMES:,}; "
            "add up the counts of repeated outcomes"
        )
    if prod(grid) > MAX_GRID:
        raise InputError(
            f"the qubits' own effects have {prod(grid):,} combinations, beyond the limit of {MAX_GRID:,}; "
            "keep fewer with --qubits"
        )
