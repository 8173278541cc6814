"""Tables of projectors with counts, or of Pauli bases with outcomes and counts."""

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.delimited import Row, label
from inregion.readers.layout import Layout, bits, find_layout
from inregion.readers.messages import ONE_SETTING, quoted, within
from inregion.readers.numerals import count, decimal_mark, number_in_table
from inregion.readers.qubits import POLARISATIONS, pauli_data, product_bases

_ORDER = "The leftmost {} is the first qubit, the first tensor factor."
_CIRCULAR = {
    "plus": "R is (H + iV)/√2 and L is (H − iV)/√2.",
    "minus": "R is (H − iV)/√2 and L is (H + iV)/√2.",
}


def read_table(rows: list[Row], circular: str) -> CountData:
    layout = find_layout(rows)
    model = next(label(row[layout.label]) for row in layout.rows if label(row[layout.label]))
    is_basis = model[0] in "XYZ"
    if not is_basis:
        check_size(2 ** len(model), len(layout.rows))
    mark = decimal_mark(row[column] for row in layout.rows for column in layout.counts)
    labels, counts = [], []
    for row in layout.rows:
        with within(row.place):
            labels.append(_label_like(model, row[layout.label]))
            counts.append([count(number_in_table(row[column], mark)) for column in layout.counts])
    if not is_basis:
        return _projector_data(labels, np.ravel(counts), layout, circular)
    refuse_circular(circular)
    return _basis_data(labels, np.array(counts), layout)


def refuse_circular(circular: str) -> None:
    """For every source but a table of projectors: there the option would silently do nothing."""
    if circular != "plus":
        raise InputError(
            "circular 'minus' defines the letters R and L in a table of projectors, "
            "but these data fix their own signs; leave the option out"
        )


def _label_like(model: str, cell: str) -> str:
    name = label(cell)
    kind, letters = ("basis", "XYZ") if model[0] in "XYZ" else ("projector", "HVDARL")
    if not name or name[0] not in letters:
        raise InputError(
            f"{quoted(cell)} is not a {kind}; write one of {' '.join(letters)} for each qubit, "
            "or begin the line with # if it is a remark"
        )
    if len(name) != len(model):
        raise InputError(
            f"mixed dimensions: {quoted(name)} and {quoted(model)} differ in their number of qubits; "
            "give every row one letter for each qubit"
        )
    return name


def _projector_data(labels: list[str], counts: Array, layout: Layout, circular: str) -> CountData:
    kets = np.array([[POLARISATIONS[letter] for letter in name] for name in labels], complex)
    effects = projectors(product_bases(kets if circular == "plus" else kets.conj(), 1)[:, 0])
    conventions = [
        "H is |0⟩, V is |1⟩, D is (H + V)/√2 and A is (H − V)/√2.",
        _CIRCULAR[circular],
        _ORDER.format("letter"),
        ONE_SETTING,
    ]
    if len(set(labels)) < len(labels):
        conventions.append("A projector that is listed again was measured again, for the same time.")
    return CountData(effects, counts, np.zeros(len(counts), int), (*conventions, *layout.conventions))


def _basis_data(labels: list[str], counts: Array, layout: Layout) -> CountData:
    qubits = len(labels[0])
    totals = {name: np.zeros(2**qubits) for name in dict.fromkeys(labels)}
    conventions = [_ORDER.format("letter, with the leftmost bit,")]
    if layout.outcome is None:
        outcomes = [0] * len(labels)
    else:
        outcomes = _outcomes(layout.rows, layout.outcome, qubits)
        if len(set(zip(labels, outcomes, strict=True))) < len(totals) * 2**qubits:
            conventions.append("Outcomes that are not listed have zero counts.")
    for name, outcome, values in zip(labels, outcomes, counts, strict=True):
        totals[name][outcome : outcome + len(values)] += values
    if len(set(zip(labels, outcomes, strict=True))) < len(labels):
        conventions.append("The counts of repeated rows were added up.")
    return pauli_data(totals, (*conventions, *layout.conventions))


def _outcomes(rows: list[Row], column: int, qubits: int) -> list[int]:
    written = [bits(row[column]) for row in rows]
    for row, outcome in zip(rows, written, strict=True):
        if not 1 <= len(outcome) <= qubits:
            raise InputError(
                f"{row.place}: {quoted(row[column])} is not an outcome of this basis; "
                f"write one bit for each qubit, such as {'1'.zfill(qubits)}"
            )
    if qubits > 1 and max(map(len, written)) == 1:
        raise InputError(
            f"{rows[0].place}: every outcome is a single bit, which may be a parity or may have lost its "
            f"leading zeros; write all {qubits} bits, or give parities as the effects of an .npz file"
        )
    return [int(outcome, 2) for outcome in written]
