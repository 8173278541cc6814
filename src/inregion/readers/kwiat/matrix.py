"""The matrix `tomo_input`, assigned in a text file or saved as a table without a header."""

from collections.abc import Sequence

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_COPIES, MAX_QUBITS
from inregion.readers.kwiat.assignments import Assignment
from inregion.readers.kwiat.crosstalk import read_crosstalk
from inregion.readers.kwiat.model import Run, run_to_records
from inregion.readers.kwiat.weights import UNUSED_EFFICIENCY, factors
from inregion.readers.messages import within
from inregion.readers.parsing.numerals import count, decimal_mark, number_in_table
from inregion.readers.records import Records
from inregion.readers.tables.grid import Row

# The number of columns tells the numbers of qubits and of detectors a qubit.
_SHAPES = {3 * n + 2: (n, 1) for n in range(1, MAX_QUBITS + 1)}
_SHAPES |= {2**n + 4 * n + 1: (n, 2) for n in range(1, MAX_QUBITS + 1)}


def read_assigned(conf: dict[str, Assignment]) -> Records:
    if "tomoinput" not in conf:
        raise InputError("there is no tomo_input; name the data file, and give this one as --conf")
    assigned = conf["tomoinput"]
    rows, lines = assigned.nested()
    if not (isinstance(rows, list) and rows and len(lines) == len(rows)) or any(
        isinstance(cell, list) for row in rows for cell in row
    ):
        raise InputError(
            f"{assigned.place}: there are no counts; give a list of rows, each a list of numbers"
        )
    places = [f"line {line}{assigned.file}: row {row} of tomo_input" for row, line in enumerate(lines, 1)]
    return _read(rows, places, conf)


def read_columns(rows: list[Row], conf: dict[str, Assignment]) -> Records:
    model = next(row for row in rows if row.is_all_numbers)
    # Titles come before the first row that is mostly numbers; a faulty first row must be reported.
    rows = rows[next(i for i, row in enumerate(rows) if 2 * len(row.number_columns) > len(model.filled)) :]
    margin = min(row.filled[0] for row in rows)
    mark = decimal_mark(cell for row in rows for cell in row.cells)
    values = []
    for row in rows:
        with within(row.place):
            values.append([number_in_table(cell, mark) for cell in row.cells[margin : row.filled[-1] + 1]])
            # Nothing but its width marks this layout, so other tables of numbers must not slip through.
            qubits, _ = _SHAPES.get(len(values[-1]), (0, 0))
            if qubits and max(map(abs, values[-1][-2 * qubits :])) > 1.001:
                raise InputError(
                    f"the last {2 * qubits} columns should be amplitudes, but one exceeds 1; a table of "
                    "numbers alone must hold time, singles, counts, then α and β of each qubit"
                )
    if not conf:
        _check_real_kets(values, rows)
    return _read(values, [row.place for row in rows], conf)


def _check_real_kets(values: list[list[complex]], rows: list[Row]) -> None:
    """Real numbers below 1 may as well be probabilities, unless they come in pairs of unit length."""
    if any(cell.imag for row in values for cell in row):
        return
    for cells, row in zip(values, rows, strict=True):
        qubits, _ = _SHAPES.get(len(cells), (0, 0))
        if (
            qubits
            and np.abs(np.linalg.norm(np.reshape(cells[-2 * qubits :], (-1, 2)), axis=1) - 1).max() > 0.02
        ):
            raise InputError(
                f"{row.place}: the last {2 * qubits} columns should be amplitudes, but a ket is not "
                "normalised; add a header that names the columns or, for Kwiat data, normalise the kets"
            )


def _read(rows: Sequence[list[complex]], places: list[str], conf: dict[str, Assignment]) -> Records:
    with within(places[0]):
        qubits, detectors = _shape(len(rows[0]), conf)
    outcomes, first_count = detectors**qubits, 1 + detectors * qubits
    matrix = _checked_matrix(rows, places, qubits)
    singles = _singles_products(matrix[:, 1:first_count].real, detectors)
    window, said = _window(conf, outcomes, singles)
    if (window * singles).any() and outcomes == 4:
        said += _on_order_of_singles(matrix[:, 1:first_count].real)
    time = matrix[:, :1]
    if not time.any() and not window.any():  # a column of zeros only fills the place
        time = time + 1
    with within(f"{places[time.real.argmin()]}: the time"):
        time = factors(time)
    crosstalk = None
    if "crosstalk" in conf:
        values = conf["crosstalk"].array()
        with within(conf["crosstalk"].place):
            crosstalk = read_crosstalk(values, qubits, detectors)
    if not conf.keys() - {"tomoinput", "intensity"}:
        said += (
            f"Without a conf, the columns were read as {qubits} qubit(s) with {detectors} detector(s) each.",
        )
    if "dodriftcorrection" in conf and conf["dodriftcorrection"].switch() and "intensity" not in conf:
        raise InputError(f"{conf['dodriftcorrection'].place}: no intensity is given; add it, or write 0")
    efficiency, on_efficiency = _efficiency(conf.get("efficiency"), outcomes)
    run = Run(
        kets=matrix[:, -2 * qubits :].reshape(-1, qubits, 2),
        counts=matrix[:, first_count : first_count + outcomes].real,
        time=time,
        intensity=_listed(conf.get("intensity"), len(rows), "row")[:, None],
        efficiency=efficiency,
        singles=singles,
        window=window,
        crosstalk=crosstalk,
        place=lambda outcome: places[outcome // outcomes],
    )
    return run_to_records(run, said + on_efficiency)


def _shape(columns: int, conf: dict[str, Assignment]) -> tuple[int, int]:
    if columns not in _SHAPES:
        raise InputError(
            f"{columns} columns fit no number of qubits up to the limit of {MAX_QUBITS}; n qubits need "
            "3n + 2 columns with one detector each, and 2ⁿ + 4n + 1 with two"
        )
    qubits, detectors = _SHAPES[columns]
    for key, value in (("nqubits", qubits), ("ndetectors", detectors)):
        if key in conf and conf[key].array().tolist() != value:
            raise InputError(
                f"{columns} columns mean {qubits} qubit(s) with {detectors} detector(s) each, "
                f"which contradicts {conf[key].place}; correct one of them"
            )
    return qubits, detectors


def _checked_matrix(rows: Sequence[list[complex]], places: list[str], qubits: int) -> Array:
    for row, place in zip(rows, places, strict=True):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{place}: mixed dimensions: {len(row)} columns after {len(rows[0])}; make every row as long"
            )
    matrix = np.array(rows, complex)
    counts, kets = matrix[:, 1 : -2 * qubits], matrix[:, -2 * qubits :].reshape(-1, qubits, 2)
    for index, column in np.argwhere((counts.imag != 0) | (counts.real < 0) | (counts.real > MAX_COPIES)):
        with within(places[index]):
            count(counts[index, column])
    for index, _ in np.argwhere(~kets.any(axis=2)):
        raise InputError(f"{places[index]}: a qubit's ket is zero; give its two amplitudes")
    return matrix


def _singles_products(singles: Array, detectors: int) -> Array:
    """(R, detectors × qubits) → (R, K). The first detectors of all qubits come before the second ones."""
    by_qubit = singles.reshape(len(singles), detectors, -1)
    products = np.ones((len(singles), 1))
    for qubit in range(by_qubit.shape[2]):
        products = (products[:, :, None] * by_qubit[:, None, :, qubit]).reshape(len(singles), -1)
    return products


def _window(conf: dict[str, Assignment], outcomes: int, singles: Array) -> tuple[Array, tuple[str, ...]]:
    switch = conf.get("doaccidentalcorrection")
    if switch is None or not switch.switch():
        off = "Accidentals were not corrected, because DoAccidentalCorrection is not switched on."
        return np.zeros(1), (off,) * bool(singles.any())
    if "window" not in conf:
        raise InputError(f"{switch.place}: no Window is given; add it in ns, or write 0")
    window = _listed(conf["window"], outcomes, "count column", zero_allowed=True)
    if not (window * singles).any():
        return window, (
            "DoAccidentalCorrection changed nothing, because the window or the singles are zero.",
        )
    return window, ()


def _on_order_of_singles(singles: Array) -> tuple[str, ...]:
    """Some of that package's own files have another order. A qubit's share of the singles is steady."""
    said = "The singles were taken in the order A0, B0, A1, B1, for detectors 0 and 1 of qubits A and B."
    shares = singles / singles.sum(axis=1, keepdims=True).clip(min=1)
    assumed, other = (shares[:, columns].sum(axis=1).std() for columns in ([0, 2], [0, 1]))
    if len(singles) >= 9 and assumed > max(4 * other, 0.01):
        return said, (
            "The singles look like A0, A1, B0, B1, since the first two have a steady sum. "
            "If that is their order, swap the second and the third."
        )
    return (said,)


def _efficiency(assigned: Assignment | None, outcomes: int) -> tuple[Array, tuple[str, ...]]:
    if assigned is None or outcomes > 1:
        return _listed(assigned, outcomes, "count column"), ()
    is_trivial = np.isin(assigned.array(), (-1, 0, 1)).all()
    return np.ones(1), () if is_trivial else (UNUSED_EFFICIENCY,)


def _listed(assigned: Assignment | None, length: int, each: str, zero_allowed: bool = False) -> Array:
    """One factor for each row or count column. Equal factors may be listed at any length."""
    if assigned is None:
        return np.ones(length)
    values = assigned.array()
    if not zero_allowed and (values.size == 0 or (values.ndim == 0 and values in (-1, 0))):  # "none"
        return np.ones(length)
    with within(assigned.place):
        values = factors(values.ravel(), zero_allowed)
        if len(values) != length and len(set(values)) != 1:
            raise InputError(f"{len(values)} values are given; give {length}, one for each {each}")
    return np.resize(values, length)
