"""What is read as an observable, and what is refused."""

import json
from pathlib import Path

import numpy as np
import pytest

from inregion import InputError
from inregion.readers.operators.observables import read_observables
from inregion.spaces.space import Space

ONE, X, Y, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])


@pytest.mark.parametrize(
    ("text", "matrix"),
    [
        ("XZ", np.kron(X, Z)),
        ("-iy", -np.kron(ONE, Y)),
        ("0.5*XX-0.5*YY", (np.kron(X, X) - np.kron(Y, Y)) / 2),
        (" 2 ZI − 1e-1 * YX + .5ZI ", 2.5 * np.kron(Z, ONE) - 0.1 * np.kron(Y, X)),
    ],
)
def test_sums_of_pauli_strings(text, matrix):
    assert read_observables(text, Space.of_dimension(4))[text.strip()].matrix == pytest.approx(matrix)


def test_names_and_their_order():
    read = read_observables(["parity = ZZ", "XX"], Space.of_dimension(4))
    assert list(read) == ["parity", "XX"]
    assert list(read_observables({"<b>=1": np.kron(Z, Y)}, Space.of_dimension(4))) == ["<b>=1"]
    assert read_observables(None, Space.of_dimension(4)) == {}


def test_matrices_keep_their_scale_and_sign(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matrix = 3 * Y - 2 * ONE
    np.save("a=b.npy", matrix)
    Path("Z").write_text("-2 -3j\n3j -2")
    Path("m.json").write_text(json.dumps({"real": matrix.real.tolist(), "imag": matrix.imag.tolist()}))
    for given in ("a=b.npy", "./Z", [Path("Z")], "m=m.json", {"m": matrix}, {"m": matrix.tolist()}):
        (observable,) = read_observables(given, Space.of_dimension(2)).values()
        assert observable.matrix == pytest.approx(matrix)
    assert read_observables("Z", Space.of_dimension(2))["Z"].matrix == pytest.approx(Z)


@pytest.mark.parametrize(
    ("given", "dimension", "fault"),
    [
        ("w=XZZ", 4, "'w'.*wrong size.* 2 in all"),
        ("w=XX+Z", 4, "'w'.*'Z' has the wrong size"),
        ("w=XQ", 4, "'w'.*unknown letter Q"),
        ("w=Z", 3, "'w'.*need qubits"),
        ("w=XX YY", 4, "'w'.*neither a file nor a sum"),
        ("w=XX+", 4, "'w'.*neither a file nor a sum"),
        ("w=1j*XX", 4, "'w'.*neither a file nor a sum"),
        ("w=", 4, "'w'.*neither a file nor a sum"),
        ("w=1e999*XX", 4, "'w'.*too large"),
        ("w=missing.npy", 4, "'w'.*neither a file"),
        ({"w": np.eye(3)}, 4, r"'w'.*shape is \(3, 3\)"),
        ({"w": [[0, 1], [0, 0]]}, 2, "'w'.*not Hermitian"),
        ({"w": [[0, np.nan], [0, 0]]}, 2, "'w'.*finite"),
        ({"w": None}, 2, "'w'.*number"),
        (["w=XX", "w=ZZ"], 4, "'w'.*used twice"),
        (["XX", "XX"], 4, "'XX'.*used twice"),
        ("Purity=ZZ", 4, "'Purity'.*choose another name"),
        ("=ZZ", 4, "printable text"),
        ({"a\nb": "ZZ"}, 4, "printable text"),
        ({3: "ZZ"}, 4, "'3'.*printable text"),
        (np.eye(4), 4, "needs a name"),
    ],
)
def test_refusals_name_the_observable(given, dimension, fault):
    with pytest.raises(InputError, match=fault):
        read_observables(given, Space.of_dimension(dimension))


def test_text_is_never_executed(tmp_path):
    with pytest.raises(InputError, match="neither a file nor a sum"):
        read_observables({"w": f"open({str(tmp_path / 'made')!r}, 'w')"}, Space.of_dimension(4))
    assert not list(tmp_path.iterdir())
