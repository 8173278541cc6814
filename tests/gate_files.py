"""The counts of a random process in each layout, beside the effects that they mean. From first principles."""

from functools import cache, reduce

import count_files
import numpy as np
from count_files import outcome_letters, same_likelihood, words
from table_layouts import PAULIS, PLATE_ANGLES

from inregion import CountData

projector = cache(count_files.projector)
KETS = dict(zip("HVDARL", ("0", "1", "+", "-", "+i", "-i"), strict=True))
AXES = dict(zip("HVDARL", ("Z+", "Z-", "X+", "X-", "Y+", "Y-"), strict=True))


def spelling(names, between="", form="{}"):
    """A function from letters such as HR to a cell."""
    table = names if isinstance(names, dict) else dict(zip("HVDARL", names.split(), strict=True))
    return lambda word: form.format(between.join(table[letter] for letter in word))


class Process:
    """Two Kraus operators of a random isometry. A lossy one dims some inputs first."""

    def __init__(self, qubits, inputs="HVDR", lossy=False, seed=0):
        size = 2**qubits
        isometry, _ = np.linalg.qr(np.random.default_rng(seed).normal(size=(2 * size, size, 2)) @ [1, 1j])
        self.kraus = isometry.reshape(2, size, size) * (np.linspace(1, 0.4, size) if lossy else 1)
        self.qubits, self.inputs = qubits, words(inputs, qubits)
        self.output = cache(lambda sent: sum(each @ projector(sent) @ each.conj().T for each in self.kraus))

    def count(self, sent, effect, copies=1000):
        return round(copies * np.vdot(effect, self.output(sent)).real)

    @property
    def choi(self):
        kets = self.kraus.swapaxes(1, 2).reshape(2, -1)
        return kets.T @ kets.conj() / np.linalg.norm(kets) ** 2

    def bases(self, copies=1000):
        """Rows of input, basis, outcome and count."""
        return [
            [sent, basis, outcome, self.count(sent, projector(outcome_letters(basis, outcome)), copies)]
            for sent in self.inputs
            for basis in words("XYZ", self.qubits)
            for outcome in words("01", self.qubits)
        ]

    def projectors(self, letters="HVDR"):
        seen = words(letters, self.qubits)
        return [[sent, one, self.count(sent, projector(one))] for sent in self.inputs for one in seen]

    def parities(self):
        return [
            [sent, string, sign, self.count(sent, parity(string, sign))]
            for sent in self.inputs
            for string in words("IXYZ", self.qubits)[1:]
            for sign in (1, -1)
        ]


@cache
def parity(string, sign):
    return (np.eye(2 ** len(string)) + sign * reduce(np.kron, [np.array(PAULIS[one]) for one in string])) / 2


def meant(rows, times=None, lossy=False):
    """Rows of projectors share one rate, and those of bases or parities only if they are `lossy`."""

    def effect(row):
        if len(row) == 3:
            return projector(row[1])
        return parity(*row[1:3]) if row[2] in (1, -1) else projector(outcome_letters(*row[1:3]))

    effects = np.einsum("mba,mij->maibj", [projector(row[0]) for row in rows], list(map(effect, rows)))
    effects = effects.reshape(len(rows), 4 ** len(rows[0][0]), -1)
    labels = ["" if lossy or len(row) == 3 else row[0] + row[1] for row in rows]
    return CountData(
        effects * np.reshape(1 if times is None else times, (-1, 1, 1)),
        np.array([row[-1] for row in rows], float),
        np.unique(labels, return_inverse=True)[1],
    )


def reads_as(data, rows, times=None, lossy=False):
    kind = "lossy process" if lossy or len(rows[0]) == 3 else "process"
    return data.space.kind == kind and same_likelihood(data, meant(rows, times, lossy))


def spelt(rows, spell):
    return [[spell(row[0]), *row[1:]] for row in rows]


def grouped(rows, size):
    """The counts of `size` rows in one, after the labels that they share."""
    return [[*rows[at][:-2], *(row[-1] for row in rows[at : at + size])] for at in range(0, len(rows), size)]


def nested(rows):
    document = {}
    for *keys, last, count in rows:
        reduce(lambda part, key: part.setdefault(key, {}), keys, document)[last] = count
    return document


def qiskit_records(rows, order="HVDR"):
    circuits = {}
    for sent, basis, outcome, count in rows:
        metadata = {
            "p_idx": [order.index(letter) for letter in sent[::-1]],
            "m_idx": ["ZXY".index(axis) for axis in basis[::-1]],
            "clbits": list(range(len(basis))),
        }
        circuits.setdefault((sent, basis), {"counts": {}, "shots": 1002, "metadata": metadata})
        circuits[sent, basis]["counts"][outcome] = count
    return list(circuits.values())


# Each layout gives the file's rows, and the rows that it means.


def long(process, spell):
    rows = process.bases()
    return [["input", "basis", "outcome", "count"], *spelt(rows, spell)], rows


def without_zeros(process, spell):
    rows = process.bases(copies=4)
    listed = [[*row[1:], spell(row[0])] for row in rows[::-1] if row[-1]]
    return [["Basis", "Result", "N", "Preparation"], *listed], rows


def headless(process, spell):
    rows = process.bases()
    return spelt(rows, spell), rows


def wide(process, spell):
    rows = process.bases()
    header = ["prep", "basis", *words("01", process.qubits)]
    return [["A gate"], header, *grouped(spelt(rows, spell), 2**process.qubits)], rows


def merged_cells(process, spell):
    table, rows = long(process, spell)
    each = 6**process.qubits
    return [table[0], *([row[0] * (at % each == 0), *row[1:]] for at, row in enumerate(table[1:]))], rows


def probabilities(process, spell):
    rows = process.bases()
    listed = [[*row[:3], row[3] / 1000, 1000] for row in spelt(rows, spell)]
    return [["input_state", "basis", "outcome", "probability", "shots"], *listed], rows


def shots(process, spell):
    rows = process.bases(copies=6)
    listed = [row[:3] for row in spelt(rows, spell) for _ in range(row[3])]
    return [["shot", "in", "basis", "outcome"], *([at, *row] for at, row in enumerate(listed))], rows


def parties(process, spell):
    """The columns of the inputs stand in the other order than those of the outputs."""
    rows, marks = process.bases(), "ABC"[: process.qubits]
    header = [
        f"{name}_{mark}"
        for name, order in (("prep", -1), ("basis", 1), ("bit", 1))
        for mark in marks[::order]
    ]
    listed = [[*map(spell, sent[::-1]), *basis, *outcome, count] for sent, basis, outcome, count in rows]
    return [[*header, "counts"], *listed], rows


def inputs_along_the_top(process, spell):
    rows = process.bases()
    each = 6**process.qubits
    listed = [[*rows[at][1:3], *(row[-1] for row in rows[at::each])] for at in range(each)]
    return [["basis", "outcome", *map(spell, process.inputs)], *listed], rows


def parities(process, spell):
    rows = process.parities()
    return [["input", "pauli", "parity", "count"], *spelt(rows, spell)], rows


def expectations(process, spell):
    rows = process.parities()
    listed = [
        [*row[:2], (row[2] - row[3]) / sum(row[2:]), sum(row[2:])] for row in grouped(spelt(rows, spell), 2)
    ]
    return [["input", "pauli", "expectation", "shots"], *listed], rows


def projectors(process, spell):
    rows = process.projectors()
    return [["in", "out", "counts"], *spelt(rows, spell)], rows


def outputs_spelled_alike(process, spell):
    rows = process.projectors()
    return [["input", "output", "counts"], *([spell(a), spell(b), count] for a, b, count in rows)], rows


def projector_parties(process, spell):
    rows, marks = process.projectors(), ("control", "target")[: process.qubits]
    header = [f"{mark}_{side}" for side in ("in", "out") for mark in marks]
    return [[*header, "coincidences"], *([*map(spell, sent), *seen, n] for sent, seen, n in rows)], rows


def grid(process, spell):
    rows, seen = process.projectors(), words("HVDR", process.qubits)
    return [["in\\out", *seen], *grouped(spelt(rows, spell), len(seen))], rows


def grid_on_its_side(process, spell):
    table, rows = grid(process, spell)
    return [
        ["output/input", *column[1:]] if not at else column
        for at, column in enumerate(zip(*table, strict=True))
    ], rows


def plates(process, spell):
    rows = process.projectors()
    header = [f"{plate}{qubit}" for qubit in range(process.qubits) for plate in ("QWP", "HWP")]
    listed = [
        [spell(sent), *(angle for one in seen for angle in PLATE_ANGLES[one]), n] for sent, seen, n in rows
    ]
    return [["Input state", *header, "counts"], *listed], rows


LAYOUTS = [
    *(long, without_zeros, headless, wide, merged_cells, probabilities, shots, parties, inputs_along_the_top),
    *(
        parities,
        expectations,
        projectors,
        outputs_spelled_alike,
        projector_parties,
        grid,
        grid_on_its_side,
        plates,
    ),
]
SPELLINGS = [
    str,
    spelling(KETS),
    spelling(KETS, ","),
    spelling(KETS, " ", "|{}⟩"),
    spelling(KETS, ">|", "|{}>"),
    spelling("0 1 + − i −i"),
    spelling("0 1 + - r l"),
    spelling(AXES),
    spelling("+Z -Z +X -X +Y -Y"),
    spelling("Z -Z X -X Y -Y", " "),
    spelling("Zp Zm Xp Xm Yp Ym"),
    spelling("zero one plus minus plus_i minus_i", "_"),
    spelling("0 1 +x -x +y -y", " ", "'{}"),
]
