"""From the rows of a readout calibration to its matrices."""

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.measurement.readout import Calibration
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.rows import outcome_numbers
from inregion.readers.counting.subsystem import qubits_of
from inregion.readers.records import Bases, ReadoutCounts, Records

_NOISE = "Its own shot noise is in the error bars of the quantities, but not in the regions or the posterior."


def check_calibratable(records: Records) -> None:
    measured = records.measured
    levels = measured.analysers[0][0].shape[-1] if isinstance(measured, Bases) else 0
    if (
        not (isinstance(measured, Bases) and qubits_of(records))
        or (outcome_numbers(measured) != levels).any()
    ):
        raise InputError(
            "a readout calibration needs a bit for every qubit in each basis, as in 'XZ,01,137'; "
            "give those counts, or leave the calibration out"
        )
    if records.exposure is not None or records.background is not None:
        raise InputError(
            "a readout calibration cannot be combined with a background or with a time for each outcome; "
            "build all of them into the effects of an .npz file"
        )


def calibration_of(readout: ReadoutCounts, kept: tuple[int, ...] | None) -> tuple[Calibration, str]:
    """The calibration of the kept qubits, and the sentence on it."""
    qubits = readout.prepared.shape[1]
    chosen = list(range(qubits) if kept is None else kept)
    preparation, first = numbered(readout.prepared)
    shots, states = np.bincount(preparation, readout.counts), readout.prepared[first]
    if not shots.all():
        empty = "".join(map(str, states[shots.argmin()]))
        raise InputError(f"the calibration has no counts for the preparation {empty}; add them")

    def table(group: list[int]) -> Array:
        """The mean chances over the other qubits' preparations, times the shots that give their variance."""
        size, places = 2 ** len(group), 1 << np.arange(len(group))[::-1]
        row = states[:, group] @ places
        entries = row[preparation] * size + readout.outcomes[:, group] @ places
        chances = np.bincount(entries, readout.counts / shots[preparation], size**2).reshape(size, size)
        return chances * (np.bincount(row) / np.bincount(row, 1 / shots))[:, None]

    if len(numbered(states[:, chosen])[1]) == 2 ** len(chosen):
        kind, tables = "one joint assignment matrix", [table(chosen)]
    elif sorted(states.sum(axis=1).tolist()) == [0, qubits]:
        kind, tables = "one assignment matrix a qubit", [table([qubit]) for qubit in chosen]
    else:
        raise InputError(
            f"the calibration has {len(states)} preparation(s); give all {2**qubits:,} for a joint matrix, "
            "or all zeros and all ones alone for one matrix a qubit"
        )
    calibration = Calibration(tables)
    if any(np.linalg.matrix_rank(matrix) < len(matrix) for matrix in calibration.matrices):
        raise InputError("the calibration cannot tell its preparations apart; check its columns and bits")
    return (
        calibration,
        f"The readout calibration enters the effects as {kind}, and the counts stay raw. {_NOISE}",
    )
