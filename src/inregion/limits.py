"""The largest problems that are accepted, checked before memory is taken."""

from inregion.errors import InputError

MAX_DIMENSION = 32
MAX_EFFECT_ENTRIES = 2**25  # M D²: half a gigabyte of effects, and M = D³ at the largest D
MAX_OUTCOMES = 2**20
MAX_COPIES = 1e12  # beyond this, double precision no longer resolves a drop of 0.01 in log L


def max_outcomes(dimension: int) -> int:
    return min(MAX_OUTCOMES, MAX_EFFECT_ENTRIES // dimension**2)


def check_size(dimension: int, outcomes: int) -> None:
    if not 2 <= dimension <= MAX_DIMENSION:
        raise InputError(
            f"dimension {dimension} is outside the limits of 2 to {MAX_DIMENSION} (five qubits); "
            "certify a subsystem of that size"
        )
    if outcomes > max_outcomes(dimension):
        raise InputError(
            f"{outcomes:,} outcomes exceed the limit of {max_outcomes(dimension):,} at dimension "
            f"{dimension}; add up the counts of repeated outcomes"
        )
