"""The same counts as other people write them: dicts, printed lines, frames and tables on their side."""

import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from count_files import basis_arrays, basis_rows, projector_arrays, projector_rows, read, same_likelihood

from inregion import InputError, load, load_series

ROWS, LETTERS = basis_rows(), projector_rows()
BASES, PROJECTORS = basis_arrays(ROWS), projector_arrays(LETTERS)
DICTS = {basis: {bits: count for other, bits, count in ROWS if other == basis} for basis, _, _ in ROWS}
NAMES, COUNTS = zip(*LETTERS, strict=True)
MATRIX = pd.DataFrame(np.reshape(COUNTS, (6, 6)), list("HVDARL"), list("HVDARL"))
LONG = pd.DataFrame(ROWS, columns=["basis", "outcome", "count"])


def lines(pattern, pair="{}: {}", between=", "):
    return "\n".join(
        pattern.format(basis, between.join(pair.format(*item) for item in counts.items()))
        for basis, counts in DICTS.items()
    )


TEXTS_OF_BASES = {
    "json": json.dumps(DICTS, indent=1),
    "json with metadata": json.dumps({"backend": "aer", "shots": 2000, "counts": DICTS}),
    "json rows": LONG.to_json(orient="records"),
    "json circuits": json.dumps([{"basis": basis, "counts": counts} for basis, counts in DICTS.items()]),
    "literal": f"# from the notebook\nresults = {DICTS}".replace("}}", "},}"),
    "counters": str(
        {basis: Counter({k: np.int64(n) for k, n in row.items()}) for basis, row in DICTS.items()}
    ),
    "printed": "Tomography of pair 3\n" + lines("{}: {}"),
    "printed dicts": lines("Basis {} -> {{{}}}", "'{}': {}"),
    "printed with =": lines("{} {}", "{}={}", " "),
    "printed frame": LONG.to_string(),
    "frame with index": LONG.to_csv(),
    "bases across": pd.DataFrame(DICTS).to_csv(),
    "on its side": LONG.T.to_csv(header=False),
    "kets": "\n".join(f"{basis}\t|{bits}>\t{count}" for basis, bits, count in ROWS),
    "tuples": "\n".join(f"{tuple(basis)};{tuple(map(int, bits))};{count}" for basis, bits, count in ROWS),
    "a bit a column": "basis,q0,q1,n\n" + "\n".join(f"{basis},{a},{b},{n}" for basis, (a, b), n in ROWS),
    "crossed parties": "out_B,basis_B,out_A,basis_A,n\n"
    + "\n".join(f"{a},{first},{b},{second},{n}" for (first, second), (a, b), n in ROWS),
    "shots as counts": LONG.to_csv(index=False).replace("count", "shots"),
}
TEXTS_OF_PROJECTORS = {
    "json": json.dumps(dict(LETTERS)),
    "matrix without a corner": MATRIX.to_string(),
    "matrix with totals": MATRIX.assign(Total=MATRIX.sum(axis=1)).to_csv(),
    "time of day": "\n".join(
        f"{name},{n},12:{at:02}:00,13:{at:02}:00" for at, (name, n) in enumerate(LETTERS)
    ),
    "one row": ",".join(NAMES) + "\n" + ",".join(map(str, COUNTS)),
    "on its side": pd.DataFrame({"state": NAMES, "time": 2, "counts": COUNTS}).T.to_csv(header=False),
    "hyphens": "\n".join(f"{a}-{b},{count}" for (a, b), count in LETTERS),
    "bare parties": "\n".join(f"{a} {b} {count}" for (a, b), count in LETTERS),
    "header as a comment": "# state time counts\n" + "\n".join(f"{name} 3 {n}" for name, n in LETTERS),
    "names with blanks": "Pol. A  Pol. B  Raw counts\n"
    + "\n".join(f"{a}    {b}    {n}" for (a, b), n in LETTERS),
    "a row of units": "state;rate;time\n;kHz;ms\n" + "\n".join(f"{name};{n / 4};4" for name, n in LETTERS),
}
OBJECTS = {
    "dicts": (DICTS, BASES),
    "lists": ({basis: list(counts.values()) for basis, counts in DICTS.items()}, BASES),
    "columns": (LONG.to_dict("list"), BASES),
    "indexed frame": (LONG.set_index(["basis", "outcome"]), BASES),
    "wide frame": (pd.DataFrame(DICTS).T, BASES),
    "headless frame": (pd.DataFrame(ROWS), BASES),
    "matrix": (MATRIX, PROJECTORS),
    "series": (pd.Series(dict(LETTERS)), PROJECTORS),
}


@pytest.mark.parametrize("name", TEXTS_OF_BASES)
def test_bases_keep_their_number_and_order(tmp_path, name):
    data = read(tmp_path, TEXTS_OF_BASES[name])
    assert same_likelihood(data, BASES)
    assert np.array_equal(data.counts, BASES.counts) and np.array_equal(data.setting, BASES.setting)


@pytest.mark.parametrize("name", TEXTS_OF_PROJECTORS)
def test_projectors_keep_their_number_and_order(tmp_path, name):
    data = read(tmp_path, TEXTS_OF_PROJECTORS[name])
    assert data.effects == pytest.approx(PROJECTORS.effects) and data.counts == pytest.approx(COUNTS)


@pytest.mark.parametrize("name", OBJECTS)
def test_python_objects(name):
    source, meant = OBJECTS[name]
    assert same_likelihood(load(source), meant)


def test_a_dict_of_several_states_is_a_series():
    source = {"before": DICTS, "after": dict(LETTERS)}
    with pytest.raises(InputError, match=r"2 states.*load_series \(--series\).*'before', 'after'"):
        load(source)
    assert same_likelihood(load_series(source)["after"], PROJECTORS)


def test_an_identity_may_have_a_bit_or_none(tmp_path):
    with_bits = read(tmp_path, "ZI,00,5\nZI,01,2\nZI,11,4\nIX,01,3\nIX,10,9\nZX,01,7\n")
    without = read(tmp_path, "ZI,0,7\nZI,1,4\nIX,1,3\nIX,0,9\nZX,01,7\n")
    assert with_bits.counts.tolist() == without.counts.tolist() == [7, 4, 9, 3, 0, 7, 0, 0]
    assert without.effects[0] == pytest.approx(np.diag([1, 1, 0, 0]))


def test_a_literal_is_never_executed(tmp_path):
    with pytest.raises(InputError, match="line 1"):
        read(tmp_path, f"{{'XX': {{'00': open({str(tmp_path / 'made')!r}, 'w')}}}}")
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"X": {"0": 0.4, "1": 0.6}}', "depend on the number of shots"),
        ('{"X": {"0": 4, "1": 6},\n "Y": {"0": null}}', "line 2: basis 'Y': a number is missing"),
        ('{"counts": {"X": {"0": 4}}, "calibration": {"0": {"0": 9}}}', "may hold a readout calibration"),
        ("X: 0: 4, 1: 6\nsecond sample\nX: 0: 9, 1: 1", "line 2: 'second sample' is not a basis"),
        ("a X: 0: 400, 1: 6\nb X: 0: 9, 1: 100", "differ in 'heading'"),
        ("pauli,expectation\nX,0.2\nY,-0.6", "depend on the number of shots"),
        ("pauli,P1,shots\nX,0.2,100\nY,0.6,100", "expectation=P1"),
        ("pauli,expectation,shots\nX,0.2,9\nY,1.04,9", "line 3: '1.04' is not an expectation"),
        ("basis,outcome,p,shots\nX,0,0.2,10\nY,0,0.6,10", "line 2: the probabilities .* do not add up"),
        ("I,0,8\nI,1,2\nX,0,5\nY,1,4", "pulses or rotations"),
        ("input\\output,H,V\nH,9,1\nV,1,9", "process tomography"),
        ("basis,outcome,count\nHV,0,9\nHV,1,1\nDA,0,5", "write bases as Z for H/V"),
        ("QWP,HWP,N\n0,0,5\n0.785,0.393,7", "too small for degrees"),
        ("QWP1,HWP1,QWP2,N\n0,0,0,5\n45,0,0,7", "do not pair up"),
        ("state,counts1,counts2\nH,900,100\nV,100,900", "differ in 'column'"),
        ("3\nX 1 Z -1\nY 1 Z 1\n", "says 3 qubits, but the shots have 2"),
        ("2\nX 1 Z -1\nY 1 Z 1\nX -1 Z 2\nX 1 X 1\n", "line 4: '2' is not an outcome"),
    ],
)
def test_what_would_be_a_guess_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
