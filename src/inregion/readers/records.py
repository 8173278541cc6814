"""What every layout reshapes its file into: R rows of what was measured, a count, an exposure and labels.

Records are columns of small integers, so that a million shots of fifty qubits are cheap. Qubit 0 is the
leftmost tensor factor; with an alphabet, read "a party of d levels" for "qubit".
`counting/` turns them into `CountData`. The records of a process are those of its outputs, with `inputs`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.numbering import numbered


@dataclass(frozen=True, eq=False)
class Bases:
    """Each row is one outcome of a complete measurement of every qubit.

    Each basis is a setting. Repeated rows add up, and outcomes that are not listed have zero counts.
    """

    analysers: Sequence[Sequence[Array]]  # [qubit][choice] is (outcomes, 2, 2), adding up to the identity
    choices: Array  # (R, n), the analyser of each qubit
    outcomes: Array  # (R, n), what each qubit gave


@dataclass(frozen=True, eq=False)
class Parities:
    """Each row is one sign of a Pauli string P, with the effect (1 ± P)/2. Each string is a setting."""

    choices: Array  # (R, n), 0 to 3 for I, X, Y and Z
    outcomes: Array  # (R,), 0 for +1 and 1 for −1


@dataclass(frozen=True, eq=False)
class Products:
    """Each row is an outcome of its own, with the effect ⊗_q factors[q][choices[row, q]]."""

    factors: Sequence[Array]  # [qubit] is (m, 2, 2); rows may share one, and need not
    choices: Array  # (R, n)


@dataclass(frozen=True, eq=False)
class Dense:
    """Each row is an outcome of its own, with any effect."""

    effects: Array  # (R, D, D)


Measured = Bases | Parities | Products | Dense


@dataclass(frozen=True, eq=False)
class Column:
    """Cells as the file writes them. Each different text is kept once, in the order of first appearance."""

    name: str
    texts: Sequence[str]
    codes: Array  # (R,), into `texts`

    def __getitem__(self, row: int) -> str:
        return self.texts[self.codes[row]]

    @property
    def varies(self) -> bool:
        return len(self.texts) > 1

    def take(self, rows: Array) -> "Column":
        chosen = self.codes[rows]
        codes, first = numbered(chosen)
        return Column(self.name, [self.texts[code] for code in chosen[first].tolist()], codes)


@dataclass(frozen=True, eq=False)
class ReadoutCounts:
    """A readout calibration: how often each preparation gave each outcome. Repeated rows add up."""

    prepared: Array  # (C, n) bits, in the order of the qubits of the records
    outcomes: Array  # (C, n) bits
    counts: Array  # (C,)


def _row_number(row: int) -> str:
    return f"row {row + 1}"


@dataclass(frozen=True, eq=False)
class Records:
    """The rows of one file. Row j has the mean count rate × exposure × tr(ρ E_j) + background.

    Each setting has an unknown rate of its own. `Bases` and `Parities` know their settings.
    """

    measured: Measured
    counts: Array  # (R,)
    conventions: tuple[str, ...] = ()  # what the layout assumed, one sentence each
    setting: Array | None = None  # (R,) labels, for `Products` and `Dense`; None if they share one rate
    exposure: Array | None = None  # (R,) positive, in any unit: time, shots, intensity, efficiency
    background: Array | None = None  # (R,) mean counts that do not come from the state
    labels: Sequence[Column] = ()  # every column that the layout did not understand
    weights: Sequence[Column] = ()  # those that it read as exposures, which may yet tell states apart
    faults: Sequence[Column] = ()  # what is wrong with a row, or ""; it spoils only its member of a series
    roles: Sequence[tuple[str, str]] = ()  # the name of each column of a table, and its role or ""
    dims: tuple[int, ...] | None = None  # of the subsystems, unless they are the qubits of `measured`
    is_background_exact: bool = False  # it was computed, and so has no shot noise
    is_table: bool = False  # then `columns` is a remedy, and counting says how the rows were listed
    weighting: str = ""  # else the sentence on how its format gives times and backgrounds
    calibration: ReadoutCounts | None = None  # one that the file brings; for `Bases`
    letters: tuple[str, ...] = ()  # the file's own names of the levels of a party
    inputs: Products | None = None  # of a process: the state ρ that went in, for each row
    numbered_from_right: bool = False  # its first qubit is the last tensor factor
    is_lossy: bool = False  # which `counting/process.py` decides
    duration: Array | None = None  # (R,), how long the basis of each row was run, if bases share one rate
    place: Callable[[int], str] = field(default=_row_number)  # of a row, such as "line 7"


@dataclass(frozen=True, eq=False)
class Several:
    """A file that holds several states by nature. A member that cannot be read loses no other."""

    kind: str  # completes "this file holds …", such as "a batch of 2 experiments"
    members: Mapping[str, Records | InputError]
    are_places: bool = False  # then `at` picks a member by its key


def refuse_faults(faults: Sequence[Column], place: Callable[[int], str]) -> None:
    """Raise the fault of the earliest row that has one."""
    found = []
    for column in faults:
        faulty = np.array([bool(text) for text in column.texts])[column.codes]
        if faulty.any():
            found.append((int(faulty.argmax()), column))
    if found:
        row, column = min(found, key=lambda pair: pair[0])
        raise InputError(f"{place(row)}: {column[row]}")
