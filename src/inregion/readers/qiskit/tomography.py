"""The circuits of one tomography as records: one state or process, or one for each value of `cond_clbits`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.key_columns import columns_of
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.process import check_gate_size, unequal_sizes
from inregion.readers.messages import AS_PROCESS, NO_INPUTS, within
from inregion.readers.options import Options
from inregion.readers.qiskit.basis import PAULI, measurement_basis
from inregion.readers.qiskit.circuits import Circuit
from inregion.readers.qiskit.experiment import Experiment
from inregion.readers.qiskit.preparation import prepared_states
from inregion.readers.records import Records, Several
from inregion.spaces.space import Space

_UNDERSTOOD = {"m_idx", "clbits", "cond_clbits"}


def read_tomography(
    circuits: Sequence[Circuit], experiment: Experiment, options: Options
) -> Records | Several:
    first, highest = circuits[0], len(PAULI) - 1 if experiment.basis is None else np.inf
    indices, prepared, bits, counts = [], [], [], []
    for circuit in circuits:
        with within(circuit.record.place):
            index, clbits = _layout(circuit, first, highest)
            indices.append(index)
            prepared.append(_preparation(circuit, len(index), options))
            counts.append(circuit.record.counts)
            bits.append(circuit.bits(clbits))
    basis = measurement_basis(experiment, np.array(indices))
    repeats = len({(*one, *other) for one, other in zip(indices, prepared, strict=True)}) < len(indices)
    inputs, on_inputs = prepared_states(experiment, np.array(prepared)) if options.process else (None, ())
    said = _conventions(circuits, repeats, options.process) + on_inputs
    # A label such as a delay may tell states apart, in records that were joined by hand.
    labels = columns_of([_labels(circuit, repeats, options.process) for circuit in circuits])
    origin = np.arange(len(circuits)).repeat([len(one) for one in counts])
    outcomes, conditions = np.hsplit(np.concatenate(bits), [len(indices[0])])
    every_count = np.concatenate(counts)
    if not every_count.any():
        raise InputError(
            f"{first.record.place}: there are no counts here or below; wait for the experiment to finish"
        )

    def state(rows: Array | slice, *remark: str) -> Records:
        listed = origin[rows], outcomes[rows], every_count[rows]
        circuit, outcome, count = _with_zeros(*listed, len(circuits)) if options.lossy else listed
        # Keys of one circuit that differ only in other bits are parts of one outcome, and no repeats.
        merged, first = numbered(circuit, outcome)
        records, circuit = basis.records(circuit[first], outcome[first], np.bincount(merged, count))
        return replace(
            records,
            conventions=(*said, *records.conventions, *remark),
            labels=[replace(column, codes=column.codes[circuit]) for column in labels],
            exposure=np.array([one.record.shots for one in circuits])[circuit] if options.lossy else None,
            inputs=inputs and replace(inputs, choices=inputs.choices[circuit]),
            numbered_from_right=True,
            place=lambda row: circuits[circuit[row]].record.place,
        )

    conditional = first.indices("cond_clbits", required=False)
    if not conditional:
        return state(slice(None))
    if options.process and not options.lossy:
        raise InputError(
            f"this process is conditional on the bits {conditional}, and a branch does not preserve the "
            "trace; read each as a lossy process, with lossy=True (--lossy) and load_series (--series)"
        )
    members = {
        value: state(rows, f"Only the shots in which the bits {conditional[::-1]} gave {value} were kept.")
        for value, rows in _rows_by_value(conditions[:, ::-1]).items()
        if every_count[rows].any()
    }
    kind = "process" if options.process else "state"
    return Several(
        f"conditional tomography, with a {kind} for each value of cond_clbits {conditional}", members
    )


def _preparation(circuit: Circuit, measured: int, options: Options) -> list[int]:
    """Its p_idx. Without `process` that is a label, which the user must name."""
    index = circuit.indices("p_idx", required=False)
    if not options.process:
        if index and "p_idx" not in options.by + options.pool:
            raise InputError(
                f"p_idx marks process tomography; {AS_PROCESS}, or read one state for each input with "
                "by='p_idx' (--by p_idx)"
            )
    elif not index:
        raise InputError(f"{NO_INPUTS}: there is no p_idx, so this is the tomography of a state")
    elif len(index) != measured:
        raise unequal_sizes(Space((2,) * len(index)), Space((2,) * measured))
    else:
        check_gate_size(Space((2,) * measured))
    return index


def _with_zeros(circuit: Array, outcome: Array, count: Array, circuits: int) -> tuple[Array, Array, Array]:
    """Where losses are to be seen, a circuit counts even if it gave nothing."""
    every = np.indices((circuits, *[2] * outcome.shape[1])).reshape(1 + outcome.shape[1], -1).T
    zeros = np.zeros(len(every))
    return np.append(every[:, 0], circuit), np.vstack([every[:, 1:], outcome]), np.append(zeros, count)


def _layout(circuit: Circuit, first: Circuit, highest: float) -> tuple[list[int], list[int]]:
    """Its m_idx, and the classical bits of the measured qubits followed by the conditional ones."""
    index, clbits = circuit.indices("m_idx"), circuit.indices("clbits")
    conditional = circuit.indices("cond_clbits", required=False)
    if not 0 < len(index) == len(clbits) or len({*clbits, *conditional}) < len(clbits + conditional):
        raise InputError(
            "clbits must name a different bit for each element of m_idx, and none of cond_clbits; "
            "save the data again"
        )
    if max(index) > highest:
        raise InputError(
            f"m_idx holds {max(index)}, so the measurement basis is not the Pauli one, and records "
            "do not say what it is; pass the ExperimentData object to inregion.load, or give arrays"
        )
    if len(index) != len(first.metadata["m_idx"]):
        raise InputError(
            f"mixed dimensions: {first.record.place} has another number of qubits; keep one experiment"
        )
    if conditional != first.indices("cond_clbits", required=False):
        raise InputError(f"{first.record.place} has other cond_clbits; keep one experiment")
    return index, clbits + conditional


def _conventions(circuits: Sequence[Circuit], repeats: bool, is_process: bool) -> tuple[str, ...]:
    said = ["Each basis is a setting. Qubit 0 is the last tensor factor, as in Qiskit."]
    if repeats:
        said.append(f"The counts of circuits with the same {'p_idx and ' * is_process}m_idx were added up.")
    if lost := sum(circuit.record.lost_shots for circuit in circuits):
        said.append(f"In {lost} record(s) the counts do not add up to 'shots'; the counts were used.")
    return tuple(said)


def _labels(circuit: Circuit, repeats: bool, is_process: bool) -> dict[str, object]:
    """The job matters only where it tells repeated circuits apart."""
    given = {"job": circuit.record.entry.get("job_id") if repeats else None, **circuit.metadata}
    if is_process or not given.get("p_idx"):
        given.pop("p_idx", None)
    return {key: value for key, value in given.items() if key not in _UNDERSTOOD and value is not None}


def _rows_by_value(bits: Array) -> dict[str, Array]:
    values, codes, sizes = np.unique(bits, axis=0, return_inverse=True, return_counts=True)
    rows = np.split(np.argsort(codes.ravel(), kind="stable"), sizes.cumsum()[:-1])
    return {"".join(map(str, value)): part for value, part in zip(values, rows, strict=True)}
