import numpy as np
import pytest

from benchmarks.gates.channels import choi_of, lopsided
from inregion import InputError
from inregion.readers.operators.gates import find_gate
from inregion.spaces.process import ChannelSpace

QUBIT, PAIR = ChannelSpace.on([2]), ChannelSpace.on([2, 2])


def test_the_named_gates_are_those_of_qiskit_where_it_numbers_the_qubits():
    library = pytest.importorskip("qiskit.circuit.library")
    gates = {
        name: getattr(library, f"{name}Gate")()
        for name in ["I", "X", "Y", "Z", "H", "S", "T", "SX", "CX", "CZ", "Swap", "iSwap", "CCX", "CCZ"]
    }
    gates |= {f"R{axis}(-50)": getattr(library, f"R{axis}Gate")(np.radians(-50)) for axis in "XYZ"}
    for name, gate in gates.items():
        space = ChannelSpace.on([2] * gate.num_qubits, numbered_from_right=True)
        assert np.allclose(find_gate(name, space).state, choi_of([gate.to_matrix()])), name


def test_the_control_is_the_first_qubit_of_the_source_and_a_matrix_is_never_reordered():
    left_controls, from_right = np.eye(4)[[0, 1, 3, 2]], ChannelSpace.on([2, 2], numbered_from_right=True)
    table, qiskit = find_gate("cnot", PAIR), find_gate("CX", from_right)
    assert np.allclose(table.state, choi_of([left_controls])) and "leftmost" in table.name
    assert np.allclose(qiskit.state, choi_of([np.eye(4)[[0, 3, 2, 1]]])) and "rightmost" in qiskit.name
    assert np.allclose(find_gate(left_controls, from_right).state, table.state)
    assert find_gate("CZ", from_right).name == "CZ"


@pytest.mark.parametrize(
    "text", ["Rx(90)", "rx( 90° )", "RX(pi/2)", "Rx(π/2)", "Rx(0.5*pi)", "Rx(1.5707963rad)"]
)
def test_an_angle_has_several_spellings(text):
    found = find_gate(text, QUBIT)
    assert found.name == "Rx(90°)" and np.allclose(found.state, find_gate("SX", QUBIT).state, atol=1e-7)


def test_a_matrix_from_print_is_rounded_to_a_unitary(tmp_path):
    unitary, path = lopsided(4), tmp_path / "gate.txt"
    np.savetxt(path, unitary.round(3))
    found = find_gate(path, PAIR)
    assert np.allclose(found.state, choi_of([unitary]), atol=1e-3) and found.name == "gate.txt"
    assert np.allclose(PAIR.output_traced(found.state), np.eye(4) / 4, atol=1e-14)


def test_the_identity_fits_any_system():
    assert np.allclose(find_gate("I", ChannelSpace.on([3])).state, choi_of([np.eye(3)]))


@pytest.mark.parametrize(
    ("given", "space", "words"),
    [
        ("CPHASE", PAIR, "neither a file nor a name; the names are I, X"),
        ("Rx(pi/0)", QUBIT, "neither a file nor a name"),
        ("Rx(1.57)", QUBIT, r"write Rx\(1.57deg\) or Rx\(1.57rad\)"),
        ("X", PAIR, "acts on 1 qubit, but the counts are of a process on 2 qubits"),
        ("CZ", ChannelSpace.on([4]), "acts on 2 qubits"),
        ([[1, 1], [1, -1]], QUBIT, "not unitary"),
        ([[1e200, 0], [0, 1]], QUBIT, "not unitary"),
        ([[np.nan, 0], [0, 1]], QUBIT, "not a finite number"),
        (np.eye(2), PAIR, "give a 4 × 4 unitary"),
        (7, QUBIT, "give a 2 × 2 unitary"),
    ],
)
def test_what_is_no_gate_of_the_system_is_refused(given, space, words):
    with pytest.raises(InputError, match=words):
        find_gate(given, space)
