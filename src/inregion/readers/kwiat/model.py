"""From rows of analyser kets and counts to records, with the corrections built in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.kwiat.crosstalk import Crosstalk
from inregion.readers.kwiat.weights import exposure
from inregion.readers.messages import ONE_SETTING, within
from inregion.readers.operators.qubits import product_bases
from inregion.readers.records import Bases, Column, Dense, Products, Records

_NANOSECOND = 1e-9
_KETS = "The kets are as the file gives them, normalised; its first qubit is the first tensor factor."
_COMPLEX_ALPHA = (
    "Some α are complex. The ket is (α, β), whereas Quantum-Tomography takes (α*, β), "
    "so its results will differ."
)


@dataclass(frozen=True)
class Run:
    """R rows of K outcomes: K is 1 with one detector a qubit, and 2ⁿ with two.

    The arrays after `counts` broadcast to (R, K). Outcomes are numbered row by row.
    """

    kets: Array  # (R, qubits, 2), what the first detector of each qubit sees
    counts: Array  # (R, K)
    time: Array
    intensity: Array
    efficiency: Array
    singles: Array  # the product of the singles of the detectors in each coincidence
    window: Array  # in ns; zero where accidentals are not to be corrected
    crosstalk: Crosstalk | None
    place: Callable[[int], str]  # of an outcome
    labels: Sequence[Column] = ()


def run_to_records(run: Run, conventions: tuple[str, ...]) -> Records:
    rows, outcomes = run.counts.shape
    settings = 1 if outcomes == 1 else rows

    def by_setting(values: Array) -> Array:
        return np.broadcast_to(values, run.counts.shape).reshape(settings, -1)

    said = [_KETS, ONE_SETTING if outcomes == 1 else "Each basis is a setting, with a rate of its own."]
    said += [_COMPLEX_ALPHA] * bool((run.kets[..., 0].imag * run.kets[..., 1]).any())
    said += run.crosstalk.said if run.crosstalk else ()
    with within(run.place(int(by_setting(run.time).argmax()))):
        weight, on_weights = exposure(*map(by_setting, (run.time, run.intensity, run.efficiency)))
    accidentals, on_accidentals = _accidentals(run)
    records = Records(
        _measured(run),
        run.counts.ravel(),
        (*said, *on_weights, *on_accidentals, *conventions),
        setting=None if outcomes == 1 else np.arange(rows).repeat(outcomes),
        exposure=weight.ravel() if np.ptp(weight) else None,
        background=accidentals,
        labels=run.labels,
        place=run.place,
    )
    if outcomes == 1:
        return records
    return _as_bases(records) or _with_comparable_repeats(records, run)


def _accidentals(run: Run) -> tuple[Array | None, tuple[str, ...]]:
    means = np.broadcast_to(run.singles * run.window * _NANOSECOND / run.time, run.counts.shape).ravel()
    if not means.any():
        return None, ()
    if run.kets.shape[1] != 2:
        raise InputError(
            f"{run.place(int(means.argmax()))}: the accidental correction is defined for two qubits only; "
            "switch it off, or set the window to 0"
        )
    if means.sum() >= run.counts.sum():
        raise InputError(
            f"{run.place(int(means.argmax()))}: the accidental coincidences exceed the counts; "
            "give the window in ns and the time in s"
        )
    return means, (
        f"Accidentals (singles × singles × window / time, {means.sum():.4g} in all) enter the effects as a "
        "known background; the counts are unchanged.",
    )


def _measured(run: Run) -> Products | Dense:
    """Outcome k of a row has the effect Σ_l crosstalk[k, l] P_l."""
    (rows, outcomes), qubits = run.counts.shape, run.kets.shape[1]
    dimension, detectors = 2**qubits, min(outcomes, 2)
    if run.crosstalk and run.crosstalk.blocks is None:
        with within("a crosstalk that is no product of one matrix a qubit"):
            check_size(dimension, rows * outcomes)
        kets = product_bases(run.kets, dimension)[:, None]
        effects = (kets.swapaxes(2, 3) * run.crosstalk.matrix[:, None, :]) @ kets.conj()
        return Dense(effects.reshape(-1, dimension, dimension))
    blocks = (run.crosstalk and run.crosstalk.blocks) or [np.eye(detectors, 2)] * qubits
    factors, choices = [], []
    for qubit, block in enumerate(blocks):
        kets, chosen = np.unique(run.kets[:, qubit], axis=0, return_inverse=True)
        pairs = projectors(product_bases(kets[:, None], 2))
        factors.append(np.einsum("kl,mlij->mkij", block, pairs).reshape(-1, 2, 2))
        detector = np.arange(outcomes) >> (qubits - 1 - qubit) & 1
        choices.append((detectors * chosen.reshape(-1, 1) + detector).ravel())
    return Products(factors, np.transpose(choices))


def _as_bases(records: Records) -> Records | None:
    """Two detectors that lose nothing are a complete measurement, which a readout calibration needs."""
    measured = records.measured
    if isinstance(measured, Products) and records.exposure is None and records.background is None:
        analysers = [factors.reshape(-1, 2, 2, 2) for factors in measured.factors]
        if all(np.allclose(pairs.sum(axis=1), np.eye(2), rtol=0, atol=1e-12) for pairs in analysers):
            bases = Bases([list(pairs) for pairs in analysers], *np.divmod(measured.choices, 2))
            return replace(records, measured=bases, setting=None)
    return None


def _with_comparable_repeats(records: Records, run: Run) -> Records:
    """A label may tell states apart, and only rows of one setting are compared to find that out.

    So the repeats of a basis share a setting, and each keeps its own brightness as an exposure.
    """
    rows, outcomes = run.counts.shape
    bases, basis = np.unique(run.kets.reshape(rows, -1), axis=0, return_inverse=True)
    if len(bases) == rows or not any(column.varies for column in run.labels):
        return records
    signal = records.counts - (0 if records.background is None else records.background)
    weight = np.ones(run.counts.shape) if records.exposure is None else records.exposure.reshape(rows, -1)
    brightness = signal.reshape(rows, -1).sum(axis=1).clip(min=0.5) / weight.sum(axis=1)
    return replace(records, setting=basis.repeat(outcomes), exposure=(weight * brightness[:, None]).ravel())
