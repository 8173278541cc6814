import json

import numpy as np
import pytest
from count_files import random_state, saved

from inregion import InputError
from inregion.readers.operators.state import read_state

KET = np.array([1, 2j, -0.5, 1 - 1j])
MATRIX = random_state(4, 3)
WRITERS = {
    "npy": np.save,
    "npz": lambda file, values: np.savez(file, state=values),
    "text": np.savetxt,
    "csv": lambda file, values: np.savetxt(file, values, delimiter=",", header="target"),
    "json": lambda file, values: file.write(json.dumps(values.astype(str).tolist()).encode()),
    "parts": lambda file, values: file.write(
        json.dumps({"real": values.real.tolist(), "imag": values.imag.tolist()}).encode()
    ),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(
    ("values", "state"),
    [(KET, np.outer(KET, KET.conj()) / 7.25), (3 * MATRIX, MATRIX)],
    ids=["ket", "matrix"],
)
def test_kets_and_matrices_are_normalised(tmp_path, writer, values, state):
    with (tmp_path / "target").open("wb") as file:
        WRITERS[writer](file, values)
    assert read_state(tmp_path / "target", 4) == pytest.approx(state)


@pytest.mark.parametrize(
    "text", ["Target\r\n0,5;-0,5i\r\n0,5i;0,5\r\n", "1 1j", "0.707\n0 + 0.707i\n", "1, i"]
)
def test_text_as_people_type_it(tmp_path, text):
    assert read_state(saved(tmp_path, text.encode("utf-16")), 2) == pytest.approx(
        np.array([[1, -1j], [1j, 1]]) / 2
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0 0", "the counts have dimension 2"),
        ("0 0", "the state is zero"),
        ("1 1\n0 1", "not Hermitian"),
        ("1 0\n0 -0.2", "negative eigenvalue"),
        ("1 0\n0 x", "line 2: 'x' is not a number"),
        ("1 0\n0", "mixed dimensions"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"target: .*{message}"):
        read_state(saved(tmp_path, text, "target"), 2)


def test_objects_are_not_unpickled(tmp_path):
    np.save(tmp_path / "target.npy", np.array([1, None]))
    with pytest.raises(InputError, match="never unpickled"):
        read_state(tmp_path / "target.npy", 2)
