"""Small count files for the tests of the readers, written from first principles."""

import itertools
from functools import reduce

import numpy as np

from inregion import load

HALF = 0.5**0.5
KETS = {
    "H": np.array([1, 0j]),
    "V": np.array([0j, 1]),
    "D": np.array([HALF, HALF + 0j]),
    "A": np.array([HALF, -HALF + 0j]),
    "R": np.array([HALF, HALF * 1j]),
    "L": np.array([HALF, -HALF * 1j]),
}
EIGENSTATES = {"X": "DA", "Y": "RL", "Z": "HV"}


def words(alphabet, length):
    return ["".join(letters) for letters in itertools.product(alphabet, repeat=length)]


def projector(letters):
    ket = reduce(np.kron, [KETS[letter] for letter in letters])
    return np.outer(ket, ket.conj())


def outcome_letters(basis, outcome):
    return "".join(EIGENSTATES[axis][int(bit)] for axis, bit in zip(basis, outcome, strict=True))


def random_state(dimension, seed, rank=None):
    factor = np.random.default_rng(seed).normal(size=(dimension, rank or dimension, 2)) @ [1, 1j]
    return factor @ factor.conj().T / np.linalg.norm(factor) ** 2


def mean_count(state, letters, copies):
    return copies * np.trace(state @ projector(letters)).real


def projector_rows(qubits=2):
    state = random_state(2**qubits, 1)
    return [[name, round(mean_count(state, name, 2000))] for name in words("HVDARL", qubits)]


def basis_rows(qubits=2):
    state = random_state(2**qubits, 1)
    return [
        [basis, outcome, round(mean_count(state, outcome_letters(basis, outcome), 2000))]
        for basis in words("XYZ", qubits)
        for outcome in words("01", qubits)
    ]


def projector_arrays(rows):
    return load(([projector(name) for name, _ in rows], [count for _, count in rows]))


def basis_arrays(rows):
    effects = [projector(outcome_letters(basis, outcome)) for basis, outcome, _ in rows]
    return load((effects, [row[2] for row in rows], [row[0] for row in rows]))


def kwiat_rows(state, detectors, copies=2000, singles=0):
    """The rows of tomo_input, with the mean counts of the state."""
    qubits = len(state).bit_length() - 1
    if detectors == 1:
        groups = [[name] for name in words("HVDARL", qubits)]
    else:
        groups = [
            [outcome_letters(basis, bits) for bits in words("01", qubits)] for basis in words("XYZ", qubits)
        ]
    return [
        [
            1,
            *[singles] * (detectors * qubits),
            *(round(mean_count(state, name, copies)) for name in group),
            *(complex(amplitude) for letter in group[0] for amplitude in KETS[letter]),
        ]
        for group in groups
    ]


def kwiat_text(rows, intensity=None, **conf):
    lines = [f"conf['{key}'] = {value!r}" for key, value in conf.items()]
    lines += [f"tomo_input = np.array({rows})", f"intensity = np.array({intensity or [1] * len(rows)})"]
    return "\n".join(lines)


def kwiat_document(state, detectors, copies=2000, **keys):
    qubits = len(state).bit_length() - 1
    data = []
    for name in words("HVDARL", qubits):
        record = {"basis": list(name), "integration_time": 1}
        record["counts"] = [0] * (2**qubits - 2) + [round(mean_count(state, name, copies))]
        if detectors == 2:
            record["detectors_used"] = [qubit + qubits * (one in "VAL") for qubit, one in enumerate(name)]
        data.append(record)
    states = {"H": [1, 0], "V": [0, 1], "D": [1, 1], "A": [1, -1], "R": [1, "1j"], "L": [1, "-1j"]}
    sizes = {"n_qubits": qubits, "n_detectors_per_qubit": detectors, "n_measurements_per_qubit": 6}
    return {**sizes, "measurement_states": states, "data": data, **keys}


def qiskit_entries(rows):
    circuits = {}
    for basis, outcome, count in rows:
        metadata = {"m_idx": ["ZXY".index(axis) for axis in basis[::-1]], "clbits": list(range(len(basis)))}
        circuits.setdefault(basis, {"counts": {}, "metadata": metadata})["counts"][outcome] = count
    return list(circuits.values())


def table_text(rows, separator=",", end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in rows)


def saved(folder, content, name="counts"):
    """A file without a suffix, since the content alone must tell the format."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def log_likelihoods(data):
    """log L at a few random states, less its value at the first."""
    values = [
        data.counts @ np.log(data.probabilities(random_state(data.dimension, seed))) for seed in range(6)
    ]
    return np.subtract(values[1:], values[0])


def same_likelihood(first, second):
    return first.dimension == second.dimension and np.allclose(
        log_likelihoods(first), log_likelihoods(second), rtol=1e-8, atol=1e-8
    )


def read(folder, rows, **options):
    return load(saved(folder, rows if isinstance(rows, str) else table_text(rows)), **options)
