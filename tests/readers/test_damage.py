"""However a file is damaged, it gives checked data or one short message."""

import io
import json

import numpy as np
import openpyxl
import pytest
import scipy.io
from count_files import (
    basis_arrays,
    basis_rows,
    kwiat_document,
    kwiat_rows,
    kwiat_text,
    projector_rows,
    qiskit_entries,
    random_state,
    saved,
    table_text,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion import InputError, load
from inregion.readers.operators.state import read_state
from inregion.readers.remedies import FURTHER

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=40)
DATA, STATE = basis_arrays(basis_rows(1)), random_state(4, 1)
DOCUMENTS = {
    "count dicts": {"first": {"X": {"0": 4, "1": 5}, "Z": [6, 7]}, "shots": 9},
    "rows": [{"basis": "X", "counts": {"0": 4}, "run": 1}, {"basis": "Z", "counts": {"1": 4}, "run": 2}],
    "qiskit": qiskit_entries(basis_rows(1)),
    "kwiat json": kwiat_document(
        STATE, 2, crosstalk=[[[1, 0.1], [0, 1]]] * 2, coincidence_window=[[1, 2, 3, 4]] * 4
    ),
}


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def workbook(buffer):
    book = openpyxl.Workbook()
    for row in projector_rows(1):
        book.active.append(row)
    book.save(buffer)


FILES = {
    "projectors": table_text(projector_rows(1)).encode(),
    "bases": table_text([["basis", "outcome", "count"], *basis_rows(1)], ";").encode(),
    "wide": b"basis 0 1\nX 5 6\nY 7 8\nZ 9 10\n",
    "times": b"no;A;B;N;time (s);bg;run\n1;H;H;50;1;2;1\n2;H;V;9;2,5;3;1\n3;V;H;7;1;1;1\n4;V;V;80;2;1;2\n",
    "matrix": b",H,V,D\nH,1,2,3\nV,4,5,6\n",
    "plates": b"QWP,HWP,run1,run2\n0,0,5,6\n45,22.5,7,8\n",
    "expectations": b"pauli,expectation,shots\nXI,0.5,10\nZZ,-1,20\n",
    "shadows": b"2\nX 1 Z -1\nX 1 Z -1\nY -1 Y 1\n",
    "printed": b"XI: 00: 4, 01: 5\nZZ: 10: 6, 11: 7\n",
    "literal": b"{'X': {'0': 4, '1': 5}, 'Z': {0: 6}}",
    "columns": table_text(kwiat_rows(random_state(2, 1), 1)).encode(),
    "kwiat": kwiat_text(kwiat_rows(STATE, 2, singles=9), Window=[1] * 4, DoAccidentalCorrection=1).encode(),
    "qiskit": json.dumps(DOCUMENTS["qiskit"]).encode(),
    "npz": written(lambda buffer: np.savez(buffer, effects=DATA.effects, counts=DATA.counts)),
    "mat": written(lambda buffer: scipy.io.savemat(buffer, {"Emn": DATA.effects.T, "Nm": DATA.counts})),
    "xlsx": written(workbook),
}
PIECES = st.binary(max_size=3) | st.sampled_from(
    [piece.encode() for piece in [*"\n,;\"'[]=-.#0Hj ", "1e308", "1e-320", "9" * 5000, "nan", "[" * 2000]]
)
EDITS = st.lists(st.tuples(st.integers(0, 10**4), st.integers(0, 12), PIECES), min_size=1, max_size=3)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "H", "1j", 0, 1, 2]),
    lambda values: st.lists(values, max_size=4) | st.dictionaries(st.sampled_from(["H", "0"]), values),
    max_leaves=6,
)


def edited(content, edits):
    for position, length, piece in edits:
        start = position % (len(content) + 1)
        content = content[:start] + piece + content[start + min(length, len(piece) + length % 4) :]
    return content


def assert_read_or_refused(path):
    try:
        data = load(path)
    except InputError as error:
        message = str(error).removeprefix(str(path))
        assert message.startswith(": ") and "\n" not in message
        assert max(map(len, message.split(FURTHER))) < 400 and len(message) < 1000
    else:
        assert np.isfinite(data.effects).all() and data.counts.min() >= 0 < data.copies


@pytest.mark.parametrize("name", FILES)
@SEEDED
@given(edits=EDITS)
def test_edited_bytes(tmp_path_factory, name, edits):
    assert_read_or_refused(saved(tmp_path_factory.getbasetemp(), edited(FILES[name], edits)))


@pytest.mark.parametrize("name", DOCUMENTS)
@SEEDED
@given(steps=st.lists(st.integers(0, 40), min_size=1, max_size=4), value=JSON_VALUES)
def test_any_value_anywhere_in_json(tmp_path_factory, name, steps, value):
    def replaced(node, steps):
        if not steps or not isinstance(node, list | dict):
            return value
        key = (list(node) if isinstance(node, dict) else range(len(node)))[steps[0] % len(node)]
        copy = node.copy()
        copy[key] = replaced(node[key], steps[1:])
        return copy

    assert_read_or_refused(
        saved(tmp_path_factory.getbasetemp(), json.dumps(replaced(DOCUMENTS[name], steps)))
    )


@SEEDED
@given(content=st.sampled_from([b"0.5,0.1j\n-0.1j,0.5\n", b'[1, "1j"]']), edits=EDITS)
def test_edited_state(tmp_path_factory, content, edits):
    path = saved(tmp_path_factory.getbasetemp(), edited(content, edits))
    try:
        state = read_state(path, 2)
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert np.trace(state) == pytest.approx(1) and np.linalg.eigvalsh(state)[0] > -1e-12
