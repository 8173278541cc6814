"""The circuits of one `StateTomography` as records: one state, or one for each value of `cond_clbits`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.key_columns import columns_of
from inregion.readers.columns.numbering import numbered
from inregion.readers.messages import within
from inregion.readers.qiskit.basis import PAULI, measurement_basis
from inregion.readers.qiskit.circuits import Circuit
from inregion.readers.qiskit.experiment import Experiment
from inregion.readers.records import Records, Several

_UNDERSTOOD = {"m_idx", "p_idx", "clbits", "cond_clbits"}


def read_tomography(circuits: Sequence[Circuit], experiment: Experiment) -> Records | Several:
    first, highest = circuits[0], len(PAULI) - 1 if experiment.basis is None else np.inf
    indices, bits, counts = [], [], []
    for circuit in circuits:
        with within(circuit.record.place):
            index, clbits = _layout(circuit, first, highest)
            indices.append(index)
            counts.append(circuit.record.counts)
            bits.append(circuit.bits(clbits))
    basis = measurement_basis(experiment, np.array(indices))
    repeats = len(set(map(tuple, indices))) < len(indices)
    said = _conventions(circuits, repeats)
    # A label such as a delay may tell states apart, in records that were joined by hand.
    labels = columns_of([_labels(circuit, repeats) for circuit in circuits])
    origin = np.arange(len(circuits)).repeat([len(one) for one in counts])
    outcomes, conditions = np.hsplit(np.concatenate(bits), [len(indices[0])])
    every_count = np.concatenate(counts)
    if not every_count.any():
        raise InputError(
            f"{first.record.place}: there are no counts here or below; wait for the experiment to finish"
        )

    def state(rows: Array | slice, *remark: str) -> Records:
        # Keys of one circuit that differ only in other bits are parts of one outcome, and no repeats.
        merged, first = numbered(origin[rows], outcomes[rows])
        sums = np.bincount(merged, every_count[rows])
        records, circuit = basis.records(origin[rows][first], outcomes[rows][first], sums)
        return replace(
            records,
            conventions=(*said, *records.conventions, *remark),
            labels=[replace(column, codes=column.codes[circuit]) for column in labels],
            place=lambda row: circuits[circuit[row]].record.place,
        )

    conditional = first.indices("cond_clbits", required=False)
    if not conditional:
        return state(slice(None))
    members = {
        value: state(rows, f"Only the shots in which the bits {conditional[::-1]} gave {value} were kept.")
        for value, rows in _rows_by_value(conditions[:, ::-1]).items()
        if every_count[rows].any()
    }
    return Several(
        f"conditional tomography, with a state for each value of cond_clbits {conditional}", members
    )


def _layout(circuit: Circuit, first: Circuit, highest: float) -> tuple[list[int], list[int]]:
    """Its m_idx, and the classical bits of the measured qubits followed by the conditional ones."""
    if circuit.indices("p_idx", required=False):
        raise InputError("p_idx marks process tomography; inregion certifies states, so run StateTomography")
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


def _conventions(circuits: Sequence[Circuit], repeats: bool) -> tuple[str, ...]:
    said = ["Each basis is a setting. Qubit 0 is the last tensor factor, as in Qiskit."]
    if repeats:
        said.append("The counts of circuits with the same m_idx were added up.")
    if lost := sum(circuit.record.lost_shots for circuit in circuits):
        said.append(f"In {lost} record(s) the counts do not add up to 'shots'; the counts were used.")
    return tuple(said)


def _labels(circuit: Circuit, repeats: bool) -> dict[str, object]:
    """The job matters only where it tells repeated circuits apart."""
    given = {"job": circuit.record.entry.get("job_id") if repeats else None, **circuit.metadata}
    return {key: value for key, value in given.items() if key not in _UNDERSTOOD and value is not None}


def _rows_by_value(bits: Array) -> dict[str, Array]:
    values, codes, sizes = np.unique(bits, axis=0, return_inverse=True, return_counts=True)
    rows = np.split(np.argsort(codes.ravel(), kind="stable"), sizes.cumsum()[:-1])
    return {"".join(map(str, value)): part for value, part in zip(values, rows, strict=True)}
