"""A random experiment in each layout of a table, beside the arrays that it means."""

from dataclasses import dataclass, field
from functools import reduce

import numpy as np
from count_files import mean_count, outcome_letters, projector, random_state, words

from inregion import CountData, load

PAULIS = {"I": np.eye(2), "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}
PLATE_ANGLES = {"H": (0, 0), "V": (0, 45), "D": (45, 22.5), "A": (45, -22.5), "R": (45, 0), "L": (-45, 0)}


@dataclass
class Written:
    header: list
    rows: list
    meant: CountData
    in_order: list = field(default_factory=list)  # groups of columns whose order is the qubits'

    def shuffled(self, rng):
        order = rng.permutation(len(self.header))
        for group in self.in_order:
            order[np.isin(order, group)] = group
        rows = [self.header, *(self.rows[index] for index in rng.permutation(len(self.rows)))]
        return [[row[column] for column in order] for row in rows]


def one_of(rng, *choices):
    return choices[rng.integers(len(choices))]


def count_name(rng):
    return one_of(rng, "counts", "Count", "N", "coincidences", "Zählungen")


def projector_counts(rng, qubits, weights=1.0, background=0.0):
    state, names = random_state(2**qubits, rng.integers(999)), words("HVDARL", qubits)
    means = np.array([mean_count(state, name, 3000) for name in names])
    counts = rng.poisson(weights * means + background)
    effects = np.array([projector(name) for name in names]) * np.reshape(weights, (-1, 1, 1))
    return names, counts.tolist(), load((effects, counts))


def basis_counts(rng, qubits, shots=400, state=None):
    state = random_state(2**qubits, rng.integers(999)) if state is None else state
    rows, outcomes = [], words("01", qubits)
    for basis in words("XYZ", qubits):
        chances = [mean_count(state, outcome_letters(basis, outcome), 1) for outcome in outcomes]
        rows += [
            [basis, *pair] for pair in zip(outcomes, rng.multinomial(shots, chances).tolist(), strict=True)
        ]
    effects = [projector(outcome_letters(basis, outcome)) for basis, outcome, _ in rows]
    return rows, load((effects, [row[2] for row in rows], [row[0] for row in rows]))


def parity_counts(rng, qubits):
    state, rows, effects = random_state(2**qubits, rng.integers(999)), [], []
    for string in words("IXYZ", qubits)[1:]:
        operator, shots = reduce(np.kron, [PAULIS[letter] for letter in string]), one_of(rng, 500, 2000)
        plus = int(rng.binomial(shots, (1 + np.trace(state @ operator).real) / 2))
        rows.append([string, plus, shots - plus])
        effects += [(np.eye(2**qubits) + sign * np.array(operator)) / 2 for sign in (1, -1)]
    return rows, load((effects, np.ravel([row[1:] for row in rows]), np.arange(len(rows)).repeat(2)))


def projectors(rng):
    names, counts, meant = projector_counts(rng, one_of(rng, 1, 2))
    spelling = str.maketrans("DA", one_of(rng, "DA", "+-", "PM"))
    rows = [[name.translate(spelling), count] for name, count in zip(names, counts, strict=True)]
    return Written([one_of(rng, "projector", "state", "Basis", "Einstellung"), count_name(rng)], rows, meant)


def parties(rng):
    names, counts, meant = projector_counts(rng, 2)
    header = one_of(rng, ["Alice", "Bob"], ["A", "B"], ["pol1", "pol2"], ["signal", "idler"], ["XX", "X"])
    rows = [[*name, count] for name, count in zip(names, counts, strict=True)]
    return Written([*header, "counts"], rows, meant, [[0, 1]])


def matrix(rng):
    _, counts, meant = projector_counts(rng, 2)
    rows = [[letter, *row] for letter, row in zip("HVDARL", np.reshape(counts, (6, 6)).tolist(), strict=True)]
    return Written([one_of(rng, "A\\B", "", "counts"), *"HVDARL"], rows, meant)


def times(rng):
    weights = rng.choice([0.5, 2, 10], 36)
    names, counts, meant = projector_counts(rng, 2, weights)
    name = one_of(rng, "time", "Integration_Time", "duration(ms)", "t/s", "trials")
    return Written(["projector", "counts", name], list(zip(names, counts, weights, strict=True)), meant)


def rates(rng):
    weights = rng.choice([0.5, 2, 8], 36)
    names, counts, meant = projector_counts(rng, 2, weights)
    rows = list(zip(names, np.array(counts) / weights, 1000 * weights, strict=True))
    return Written(["projector", "rate(Hz)", "time(ms)"], rows, meant)


def runs_in_columns(rng):
    names, counts, meant = projector_counts(rng, 2)
    rows = [
        [name, *rng.multinomial(count, [0.2, 0.3, 0.5])] for name, count in zip(names, counts, strict=True)
    ]
    stem = one_of(rng, "run", "Trial_", "counts", "")
    return Written(["projector", *(f"{stem}{run}" for run in (1, 2, 3))], rows, meant)


def wave_plates(rng):
    names, counts, meant = projector_counts(rng, 2)
    header = one_of(
        rng, ["QWP_A", "HWP_A", "QWP_B", "HWP_B"], ["qwp1(deg)", "hwp1(deg)", "qwp2(deg)", "hwp2(deg)"]
    )
    rows = [[*PLATE_ANGLES[a], *PLATE_ANGLES[b], count] for (a, b), count in zip(names, counts, strict=True)]
    return Written([*header, count_name(rng)], rows, meant, [[0, 2], [1, 3]])


def bases(rng):
    rows, meant = basis_counts(rng, one_of(rng, 1, 2, 3), shots=one_of(rng, 12, 400))
    spell = one_of(rng, str, int, lambda bits: bits.translate(str.maketrans("01", "+-")))
    rows = [[basis, spell(outcome), count] for basis, outcome, count in rows if count]
    return Written(["basis", one_of(rng, "outcome", "Bitstring", "Ergebnis"), count_name(rng)], rows, meant)


def signed_parties(rng):
    rows, meant = basis_counts(rng, 2)
    spelling = one_of(rng, ["0", "1"], ["+1", "-1"], ["1", "-1"], ["+", "-"])
    rows = [[*basis, *(spelling[int(bit)] for bit in outcome), count] for basis, outcome, count in rows]
    header = one_of(
        rng, ["basis_A", "basis_B", "outcome_A", "outcome_B"], ["AliceBasis", "BobBasis", "a", "b"]
    )
    return Written([*header, "count"], rows, meant, [[0, 1], [2, 3]])


def outcome_columns(rng):
    rows, meant = basis_counts(rng, 2)
    wide = [[rows[start][0], *(row[2] for row in rows[start : start + 4])] for start in range(0, 36, 4)]
    header = one_of(rng, words("01", 2), words("+-", 2), [f"N_{bits}" for bits in words("01", 2)])
    return Written(["basis", *header], wide, meant)


def probabilities(rng):
    rows, meant = basis_counts(rng, 2)
    header = [
        "basis",
        "outcome",
        one_of(rng, "probability", "p", "freq"),
        one_of(rng, "shots", "n_shots", "N"),
    ]
    return Written(header, [[basis, outcome, count / 400, 400] for basis, outcome, count in rows], meant)


def shots(rng):
    rows, meant = basis_counts(rng, 2, shots=30)
    listed = [(basis, outcome) for basis, outcome, count in rows for _ in range(count)]
    header = [one_of(rng, "shot", "shots", "Schuss", "n", "count"), "basis", "outcome"]
    return Written(header, [[index, *shot] for index, shot in enumerate(listed, 1)], meant)


def parities(rng):
    rows, meant = parity_counts(rng, 2)
    signs = one_of(rng, ["+1", "-1"], ["1", "-1"], ["0", "1"])
    listed = [[string, *pair] for string, *counts in rows for pair in zip(signs, counts, strict=True)]
    return Written(
        [one_of(rng, "pauli", "observable"), one_of(rng, "outcome", "parity"), "count"], listed, meant
    )


def expectations(rng):
    rows, meant = parity_counts(rng, 2)
    listed = [[string, (plus - minus) / (plus + minus), plus + minus] for string, plus, minus in rows]
    return Written(["pauli", one_of(rng, "expectation", "<P>", "value", "mean"), "shots"], listed, meant)


LAYOUTS = [
    *(projectors, parties, matrix, times, rates, runs_in_columns, wave_plates),
    *(bases, signed_parties, outcome_columns, probabilities, shots, parities, expectations),
]
