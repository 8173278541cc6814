"""The readout calibration that a `MitigatedStateTomography` runs before its tomography."""

from collections.abc import Sequence

import numpy as np

from inregion.errors import InputError
from inregion.readers.messages import quoted, within
from inregion.readers.qiskit.circuits import Circuit
from inregion.readers.qiskit.experiment import Experiment
from inregion.readers.records import ReadoutCounts


def readout_counts(
    circuits: Sequence[Circuit], batch: Experiment, measured: int
) -> tuple[ReadoutCounts, tuple[str, ...]]:
    """The counts of the `measured` qubits of the tomography, with its qubit 0 last, and what was assumed."""
    calibrated, wanted = batch.child(0).qubits("physical_qubits"), batch.child(1).qubits("m_qubits")
    calibrated = calibrated or batch.child(1).qubits("physical_qubits")
    said: tuple[str, ...] = ("Child 0 of the experiment was used as its readout calibration.",)
    if calibrated is None or wanted is None:
        calibrated = wanted = list(range(measured))
        said += (
            "The calibration was assumed to list the measured qubits in the same order. "
            "If measurement_indices permutes them, pass the ExperimentData object.",
        ) * (measured > 1)
    if len(wanted) != measured or not all(qubit in calibrated for qubit in wanted):
        raise InputError(
            f"the readout calibration covers the qubits {calibrated}, but {wanted} were measured; "
            "pass the data of the tomography alone"
        )
    clbits = [calibrated.index(qubit) for qubit in reversed(wanted)]
    prepared, outcomes, counts = [], [], []
    for circuit in circuits:
        with within(circuit.record.place):
            label = _label(circuit, len(calibrated))
            counts.append(circuit.record.counts)
            outcomes.append(circuit.bits(clbits))
            prepared.append(np.broadcast_to([int(label[-1 - bit]) for bit in clbits], outcomes[-1].shape))
    return ReadoutCounts(*map(np.concatenate, (prepared, outcomes, counts))), said


def _label(circuit: Circuit, qubits: int) -> str:
    label = circuit.metadata["state_label"]
    if not isinstance(label, str) or label.strip("01"):
        raise InputError(f"state_label is {quoted(label)}; give the prepared bits as text, such as '00'")
    if len(label) != qubits:
        raise InputError(
            f"state_label calibrates {len(label)} qubit(s) and m_idx measures {qubits}, and the records "
            "do not say which measurement_indices chose; pass the ExperimentData object, or save it with "
            "json.dump(data, file, cls=ExperimentEncoder)"
        )
    return label
