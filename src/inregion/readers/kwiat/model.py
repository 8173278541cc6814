"""From rows of analyser kets and counts to effects, with the corrections built in."""

from dataclasses import dataclass

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers.messages import ONE_SETTING
from inregion.readers.qubits import product_bases

_NANOSECOND = 1e-9


@dataclass(frozen=True)
class Run:
    """R rows of K outcomes: K is 1 with one detector a qubit, and 2ⁿ with two.

    The fields after `counts` broadcast to (R, K).
    """

    kets: Array  # (R, qubits, 2), what the first detector of each qubit sees
    counts: Array  # (R, K)
    time: Array
    intensity: Array
    efficiency: Array
    singles: Array  # the product of the singles of the detectors in each coincidence
    window: Array  # in ns; zero where accidentals are not to be corrected
    crosstalk: Array | None  # (D, D)


def factors(values: Array, zero_allowed: bool = False) -> Array:
    """Times, intensities, efficiencies, windows or crosstalk, as real numbers."""
    least = 0 if zero_allowed else 1e-20
    if (values.imag != 0).any() or not ((least <= values.real) & (values.real < 1e20)).all():
        raise InputError(f"every value must be real and {'zero or ' * zero_allowed}positive; correct it")
    return values.real


def crosstalk_matrix(values: Array, qubits: int) -> Array | None:
    """The (D, D) matrix, from itself or from one 2 × 2 matrix a qubit; None where there is no crosstalk."""
    is_identity = values.ndim == 2 and np.array_equal(values, np.eye(*values.shape))
    if is_identity or values.size == 0 or (values.ndim == 0 and values in (-1, 0, 1)):
        return None
    matrix = factors(values, zero_allowed=True)
    if matrix.shape == (qubits, 2, 2):
        blocks, matrix = matrix, np.ones((1, 1))
        for block in blocks:
            matrix = np.kron(matrix, block)
    if matrix.shape != (2**qubits,) * 2 or not matrix.any(axis=1).all():
        raise InputError(f"give a {2**qubits} × {2**qubits} matrix in which no row is zero")
    return matrix


def run_to_data(run: Run, conventions: tuple[str, ...]) -> CountData:
    """Effect k of a row is Σ_l crosstalk[k, l] P_l at unit trace, times time, intensity and efficiency."""
    rows, outcomes = run.counts.shape
    dimension = 2 ** run.kets.shape[1]
    said = ["The kets are as the file gives them, normalised; its first qubit is the first tensor factor."]
    said.append(ONE_SETTING if outcomes == 1 else "Each basis is a setting, with a rate of its own.")

    mixing = np.eye(outcomes) if run.crosstalk is None else run.crosstalk[:outcomes]
    if run.crosstalk is not None:
        said.append("Crosstalk was applied: each effect is a mixture of projectors, at unit trace.")
    kets = product_bases(run.kets, mixing.shape[1])[:, None]
    shares = mixing / mixing.sum(axis=1, keepdims=True)
    effects = (kets.swapaxes(2, 3) * shares[:, None, :]) @ kets.conj()

    weights = {
        "integration time": run.time,
        "relative intensity": run.intensity,
        "efficiency": run.efficiency,
    }
    for name, given in weights.items():
        weight = np.broadcast_to(given, run.counts.shape)
        weight = weight / weight.max(axis=0 if outcomes == 1 else 1, keepdims=True)
        if (weight != 1).any():
            effects *= weight[..., None, None]
            said.append(f"Each effect was weighted by its {name}.")
        elif np.ptp(given):
            said.append(f"The {name} differs only between settings, whose own rates absorb it.")

    accidentals = np.broadcast_to(run.singles * run.window * _NANOSECOND / run.time, run.counts.shape)
    settings = 1 if outcomes == 1 else rows
    if accidentals.any():
        _add_accidentals(
            effects.reshape(settings, -1, dimension, dimension),
            run.counts.reshape(settings, -1),
            accidentals.reshape(settings, -1),
        )
        said.append(
            f"Accidentals (singles × singles × window / time, {accidentals.sum():.4g} in all) enter the "
            "effects as a known background; the counts are unchanged."
        )
    return CountData(
        effects.reshape(-1, dimension, dimension),
        run.counts.ravel(),
        np.arange(settings).repeat(run.counts.size // settings),
        (*said, *conventions),
    )


def _add_accidentals(effects: Array, counts: Array, accidentals: Array) -> None:
    """A mean of rate × tr(ρE) + a is rate × tr(ρ(E + a I / rate)). The first axis is the setting.

    Coefficients with Σ c_j E_j = I give the rate whatever the state: Σ c_j (n_j − a_j).
    """
    identity = np.eye(effects.shape[-1])
    if len(identity) != 4:
        raise InputError(
            "the accidental correction is defined for two qubits only; switch it off, or set the window to 0"
        )
    for group, seen, background in zip(effects, counts, accidentals, strict=True):
        columns = (group.real + group.imag).reshape(len(group), -1).T
        coefficients = np.linalg.lstsq(columns, identity.ravel())[0]
        rate = coefficients @ (seen - background)
        if not np.allclose(columns @ coefficients, identity.ravel(), atol=1e-6):
            raise InputError(
                "the accidental correction needs the rate of pairs, which these projectors do not "
                "determine: they are not informationally complete. Add counts from further projectors"
            )
        if rate <= 0 and seen.any():
            raise InputError(
                "the accidental coincidences exceed the counts; give the window in ns and the time in s"
            )
        if rate > 0:
            group += (background / rate)[:, None, None] * identity
