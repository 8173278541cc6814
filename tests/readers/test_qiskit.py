"""Qiskit's records and objects, imitated from first principles. test_peers.py has the real ones."""

import json
import subprocess
import sys
from collections import Counter
from functools import reduce
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from count_files import (
    basis_arrays,
    basis_rows,
    outcome_letters,
    projector,
    qiskit_entries,
    same_likelihood,
    saved,
    words,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion import InputError, load, load_series
from inregion.readers.load import series_members

ROWS = basis_rows(3)


def test_list_and_file_agree_with_arrays(tmp_path):
    entries = qiskit_entries(ROWS)
    assert same_likelihood(load(entries), basis_arrays(ROWS))
    assert same_likelihood(load(saved(tmp_path, json.dumps(entries))), basis_arrays(ROWS))


@settings(derandomize=True, database=None, deadline=None, max_examples=25)
@given(order=st.permutations(range(5)), gap=st.integers(0, 4), hexadecimal=st.booleans())
def test_other_bits_are_summed_over_and_repeats_add_up(order, gap, hexadecimal):
    entries = []
    for entry in qiskit_entries(ROWS):
        counts = {}
        for outcome, count in entry["counts"].items():
            for spare, share in (("01", count // 3), ("10", count - count // 3)):
                value = sum(
                    int(bit) << place for bit, place in zip(outcome[::-1] + spare, order, strict=True)
                )
                bits = f"{value:05b}"
                counts[hex(value) if hexadecimal else f"{bits[:gap]} {bits[gap:]}"] = share
        entries.append(
            {"counts": counts, "metadata": entry["metadata"] | {"clbits": order[:3], "cond_clbits": None}}
        )
    assert same_likelihood(load(entries * 2), basis_arrays([[*row[:2], 2 * row[2]] for row in ROWS]))


@pytest.mark.parametrize(
    ("counts", "metadata", "message"),
    [
        ({"000": -1}, {}, "outcome '000': the count -1 is negative"),
        ({"00": 1}, {}, "outcome '00': this does not hold bit 2"),
        ({}, {"p_idx": [0]}, "p_idx marks process tomography"),
        ({}, {"m_idx": [0, 1, 3]}, "m_idx holds 3"),
        ({"0a0": 1}, {}, "outcome '0a0': this is not a string of bits"),
        ({}, {"cond_clbits": [0]}, "clbits must name a different bit"),
        ({}, {"cond_clbits": [3]}, "entry 1 has other cond_clbits"),
        ({}, {"m_idx": [0], "clbits": [0]}, "mixed dimensions"),
        ({}, {"clbits": [0, 0, 1]}, "clbits must name a different bit"),
        ({}, {"clbits": None}, "the metadata have no list of indices 'clbits'"),
    ],
)
def test_faults_are_named(counts, metadata, message):
    entries = qiskit_entries(ROWS)
    entries[1]["counts"] |= counts
    entries[1]["metadata"] |= metadata
    with pytest.raises(InputError, match=f"entry 2: {message}"):
        load(entries)


def test_a_fault_in_a_file_has_its_line(tmp_path):
    entries = qiskit_entries(ROWS)
    entries[4]["counts"] = {"000": 0.25, "111": 0.75}
    with pytest.raises(InputError, match="counts: line 6: entry 5: 'counts' holds probabilities"):
        load(saved(tmp_path, "[\n" + ",\n".join(map(json.dumps, entries)) + "]"))


def random_rows(rng, qubits, shots=30):
    return [
        [basis, outcome, int(count)]
        for basis in words("XYZ", qubits)
        for outcome, count in zip(
            words("01", qubits), rng.multinomial(shots, [2**-qubits] * 2**qubits), strict=True
        )
    ]


def batch(children, kind="BatchExperiment"):
    return [
        entry
        | {
            "metadata": {
                "experiment_type": kind,
                "composite_index": [index],
                "composite_metadata": [entry["metadata"]],
            }
        }
        for index, entries in enumerate(children)
        for entry in entries
    ]


def parallel(children):
    """Children with equal shots. One that has run out of circuits drops out."""
    joined = []
    for circuit in range(max(map(len, children))):
        present = {
            index: entries[circuit] for index, entries in enumerate(children) if circuit < len(entries)
        }
        shots = [list(Counter(entry["counts"]).elements()) for entry in present.values()]
        ends = np.cumsum([0] + [len(one[0].replace(" ", "")) for one in shots]).tolist()
        metadata = {
            "composite_index": list(present),
            "composite_metadata": [entry["metadata"] for entry in present.values()],
            "composite_clbits": [list(range(*pair)) for pair in pairwise(ends)],
        }
        counts = Counter(" ".join(reversed(shot)) for shot in zip(*shots, strict=True))
        joined.append({"counts": dict(counts), "metadata": metadata})
    return joined


TREES = st.recursive(
    st.integers(1, 2),
    lambda child: st.tuples(st.sampled_from([batch, parallel]), st.lists(child, min_size=2, max_size=3)),
    max_leaves=5,
).filter(lambda tree: isinstance(tree, tuple))


def grown(tree, rng, path=()):
    """The records of a tree whose leaves are numbers of qubits, and the rows of each leaf."""
    if isinstance(tree, int):
        rows = random_rows(rng, tree)
        return qiskit_entries(rows), {"/".join(path): rows}
    join, children = tree
    parts = [grown(child, rng, (*path, str(index))) for index, child in enumerate(children)]
    return join([entries for entries, _ in parts]), reduce(dict.__or__, [leaves for _, leaves in parts])


@settings(derandomize=True, database=None, deadline=None, max_examples=25)
@given(tree=TREES, seed=st.integers(0, 2**30))
def test_any_tree_of_experiments_gives_its_leaves(tree, seed):
    rng = np.random.default_rng(seed)
    entries, leaves = grown(tree, rng)
    rng.shuffle(entries)
    series = load_series(entries)
    assert list(series) == list(leaves)
    for label, rows in leaves.items():
        assert same_likelihood(series[label], basis_arrays(rows))
    with pytest.raises(InputError, match=f"{tree[0].__name__}.*load_series"):
        load(entries)


def test_a_bad_child_loses_no_other():
    process = [{"counts": {"0": 5}, "metadata": {"m_idx": [0], "p_idx": [1], "clbits": [0]}}]
    decay = [{"memory": [[0.1, 0.2]], "metadata": {"xval": 1e-6}}]
    members = series_members(batch([process, decay, qiskit_entries(ROWS)]))
    assert list(members) == ["0", "2"]
    assert "process" in str(members["0"])
    assert same_likelihood(members["2"], basis_arrays(ROWS))
    assert "Not used: child 1" in " ".join(members["2"].conventions)
    with pytest.raises(InputError, match="none is tomography"):
        load(batch([decay, decay]))
    with pytest.raises(InputError, match="entry 2: these records come from experiments of different kinds"):
        load(batch([process]) + process)


def test_the_first_conditional_bit_is_on_the_right():
    rng = np.random.default_rng(0)
    rows = {value: random_rows(rng, 1) for value in ("00", "01", "10")}
    entries = [
        {
            "counts": {
                f"{bit} {value[::-1]}": n for value in rows for name, bit, n in rows[value] if name == basis
            },
            "metadata": {"m_idx": [index], "clbits": [2], "cond_clbits": [1, 0]},
        }
        for index, basis in enumerate("ZXY")
    ]
    series = load_series(entries)
    assert list(series) == list(rows)
    assert all(same_likelihood(series[value], basis_arrays(rows[value])) for value in rows)
    with pytest.raises(InputError, match=r"conditional.*cond_clbits.*load_series"):
        load(entries)


def test_metadata_tell_joined_experiments_apart():
    rows = {"1": basis_rows(1), "2": [[basis, "10"[int(bit)], n] for basis, bit, n in basis_rows(1)]}
    entries = [
        entry | {"metadata": entry["metadata"] | {"delay": int(delay)}}
        for delay in rows
        for entry in qiskit_entries(rows[delay])
    ]
    with pytest.raises(InputError, match="delay"):
        load(entries)
    series = load_series(entries, by="delay")
    assert all(same_likelihood(series[delay], basis_arrays(rows[delay])) for delay in rows)


def test_two_qubits_of_fifty():
    entries = qiskit_entries(basis_rows(2))
    for entry in entries:
        entry["counts"] = {key[0] + "01" * 24 + key[1]: n for key, n in entry["counts"].items()}
        first, last = entry["metadata"]["m_idx"]
        entry["metadata"] = {"m_idx": [first, *[0] * 48, last], "clbits": list(range(50))}
    assert same_likelihood(load(entries, qubits=[0, 49]), basis_arrays(basis_rows(2)))
    with pytest.raises(InputError, match="50 qubits"):
        load(entries)


def experiment_data(entries, basis=None, analysed=None, **metadata):
    experiment = SimpleNamespace(
        config=lambda: SimpleNamespace(kwargs={"measurement_basis": basis}),
        analysis=SimpleNamespace(options=SimpleNamespace(measurement_basis=analysed)),
    )
    return SimpleNamespace(data=lambda: entries, experiment=experiment if basis else None, metadata=metadata)


def test_the_calibration_follows_the_measured_qubits():
    """Physical qubit 7 is bit 0 of the calibration and is not measured; 5 and 3 are, in this order."""
    three = {"000": {"000": 90, "010": 7, "101": 3}, "111": {"111": 80, "100": 15, "011": 5}}
    two = {"00": {"00": 90, "10": 7, "01": 3}, "11": {"11": 80, "01": 15, "10": 5}}
    tomography = qiskit_entries(basis_rows(2))

    def mitigated(table):
        calibration = [{"counts": table[label], "metadata": {"state_label": label}} for label in table]
        return batch([calibration, tomography], "MitigatedStateTomography")

    expected = load(tomography, calibration=two)
    assert not same_likelihood(expected, load(tomography))
    assert same_likelihood(load(mitigated(two)), expected)
    components = [{"physical_qubits": [7, 3, 5]}, {"physical_qubits": [7, 3, 5], "m_qubits": [5, 3]}]
    assert same_likelihood(load(experiment_data(mitigated(three), component_metadata=components)), expected)
    with pytest.raises(InputError, match=r"entry 1: state_label calibrates 3 .* pass the ExperimentData"):
        load(mitigated(three))


def noisy_basis(assignment):
    """Pauli bases read out with the assignment matrix that `assignment(qubits)` gives."""

    def matrix(index, outcome, qubits):
        basis = "".join("ZXY"[m] for m in reversed(index))
        ideal = [projector(outcome_letters(basis, bits)) for bits in words("01", len(index))]
        return np.tensordot(assignment(qubits)[outcome], ideal, 1)

    return SimpleNamespace(name="PauliMeasurementBasis", matrix=matrix)


LEAKS = {4: np.array([[0.9, 0.2], [0.1, 0.8]]), 6: np.array([[0.97, 0.05], [0.03, 0.95]])}
IDEAL = noisy_basis(lambda qubits: np.eye(2 ** len(qubits)))
LOCAL = noisy_basis(lambda qubits: reduce(np.kron, [LEAKS[qubit] for qubit in reversed(qubits)]))
CORRELATED = noisy_basis(
    lambda qubits: np.eye(2) if len(qubits) == 1 else 0.8 * np.eye(4) + 0.2 * np.eye(4)[::-1]
)


@pytest.mark.parametrize("basis", [LOCAL, CORRELATED], ids=["local", "correlated"])
def test_the_effects_of_a_basis_are_used_whatever_its_name(basis):
    rows = basis_rows(2)
    rows[5][2] = 0
    effects = [
        basis.matrix(["ZXY".index(a) for a in name[::-1]], int(bits, 2), [6, 4]) for name, bits, _ in rows
    ]
    entries = qiskit_entries([row for row in rows if row[2]])
    data = load(experiment_data(entries, basis, m_qubits=[6, 4]))
    assert same_likelihood(data, load((effects, [row[2] for row in rows], [row[0] for row in rows])))
    assert not same_likelihood(data, load(entries))


def test_a_basis_that_is_not_applied_is_named():
    entries = qiskit_entries(basis_rows(2))
    for analysed, named in ((LOCAL, True), (IDEAL, False)):
        data = load(experiment_data(entries, IDEAL, analysed, m_qubits=[4, 6]))
        assert ("The analysis has another measurement basis" in " ".join(data.conventions)) == named
    qutrits = SimpleNamespace(name="qutrits", matrix=lambda index, *_: np.eye(3 ** len(index)))
    with pytest.raises(InputError, match="measurement basis 'qutrits' is not one of qubits"):
        load(experiment_data(entries, qutrits))


def test_qiskit_is_not_imported():
    script = f"import inregion, sys; inregion.load({qiskit_entries(basis_rows(1))}); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert "inregion.readers.qiskit" in modules.split()
    assert not [name for name in modules.split() if name.startswith("qiskit")]
