"""Habits of laboratories that can mean only one thing are read; their ambiguous neighbours are refused."""

import json

import numpy as np
import pytest
from count_files import basis_arrays, basis_rows, projector_arrays, projector_rows, same_likelihood

from inregion import InputError, load, load_series

ROWS, LETTERS = basis_rows(), projector_rows()
BASES, PROJECTORS = basis_arrays(ROWS), projector_arrays(LETTERS)
OTHER = [(basis, bits, count) for (basis, bits, _), (*_, count) in zip(ROWS, ROWS[::-1], strict=True)]
DICTS = {basis: {bits: count for other, bits, count in ROWS if other == basis} for basis, _, _ in ROWS}
STATES = {"Z": "HV", "X": "DA", "Y": "RL"}
TIMES = {name: 1 + at % 3 for at, (name, _) in enumerate(LETTERS)}
HEADER = "basis,outcome,count"
MERGED = [(basis * (bits == "00"), bits, count) for basis, bits, count in ROWS]


def table(header, rows, separator=","):
    return header + "\n" + "".join(separator.join(map(str, row)) + "\n" for row in rows)


def spelled_out(basis, bits):
    pairs = [STATES[letter] for letter in basis]
    return " ".join(pairs), "".join(pair[int(bit)] for pair, bit in zip(pairs, bits, strict=True))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "counts").write_text(text, encoding="utf-8")
        return tmp_path / "counts"

    return save


OF_BASES = {
    "merged cells": table(HEADER, MERGED),
    "tuples of letters": repr({tuple(basis): counts for basis, counts in DICTS.items()}),
    "tuples of basis and outcome": repr({(basis, bits): count for basis, bits, count in ROWS}),
    "lists as rows": json.dumps(ROWS),
    "lists of shots": json.dumps(
        {basis: [bits for bits, n in counts.items() for _ in range(n)] for basis, counts in DICTS.items()}
    ),
    "shots of each basis": json.dumps({"counts": DICTS, "shots": dict.fromkeys(DICTS, 2000)}),
    "bases named HV": table("basis,state,counts", [(*spelled_out(*row[:2]), row[2]) for row in ROWS]),
}
OF_PROJECTORS = {
    "slashes": table("setting counts", [("/".join(name), n) for name, n in LETTERS], " "),
    "blanks in names": table("photon 1\tphoton 2\tcounts", [(*name, n) for name, n in LETTERS], "\t"),
    "an index that goes on": table("k,state,counts", [(at, *row) for at, row in enumerate(LETTERS, 101)]),
    "lists beside a remark": json.dumps({"who": "me", "p": [*TIMES], "counts": [n for _, n in LETTERS]}),
}
CLOCK = np.random.default_rng(0).permutation(len(LETTERS)) * 12.5 + 9
REFUSED = {
    "a merged cell of the wrong height": (table(HEADER, MERGED[:-1]), "basis is missing"),
    "slashes that may be bases": ("basis,counts\nH/V,800\nD/A,600\nR/L,700\n", "alphabet"),
    "ports": (
        table("basis,port,counts", [(b, spelled_out("ZZ", bits)[1], n) for b, bits, n in ROWS]),
        "name detectors",
    ),
    "a shuffled clock": (
        table("state,counts,time", [(*row, time) for row, time in zip(LETTERS, CLOCK, strict=True)]),
        "may be a clock",
    ),
    "dark counts": (
        table("state,counts,dark counts", [(name, n, TIMES[name]) for name, n in LETTERS]),
        "background=dark counts",
    ),
    "tables side by side": ("state,counts,state,counts\nH,80,D,60\nV,20,R,70\n", "under one another"),
    "a list beside the counts": (json.dumps({"counts": dict(LETTERS), "Dauer": [*TIMES.values()]}), "Dauer"),
}


@pytest.mark.parametrize("habit", OF_BASES | OF_PROJECTORS)
def test_a_habit_is_read(saved, habit):
    data = load(saved((OF_BASES | OF_PROJECTORS)[habit]))
    assert same_likelihood(data, BASES if habit in OF_BASES else PROJECTORS)


@pytest.mark.parametrize("habit", REFUSED)
def test_a_guess_is_refused(saved, habit):
    text, cause = REFUSED[habit]
    with pytest.raises(InputError, match=cause):
        load(saved(text))


@pytest.mark.parametrize("gap", ["# sample B", HEADER, ""])
def test_blocks_are_added_up_only_if_they_agree(saved, gap):
    assert load(saved(table(HEADER, ROWS) + table(gap, ROWS))).counts.sum() == 2 * sum(n for *_, n in ROWS)
    path = saved(table(HEADER, ROWS) + table(gap, OTHER))
    with pytest.raises(InputError, match=r"line 39.*--by text-block"):
        load(path)
    series = load_series(path, by="text-block")
    assert same_likelihood(series["line 2"], BASES)
    assert same_likelihood(series["line 39"], basis_arrays(OTHER))
    assert same_likelihood(load(path, pool="text-block"), basis_arrays(ROWS + OTHER))


def test_the_remedies_for_an_unknown_key_work(saved):
    timed = load(saved(table("state,counts,time", [(name, n, TIMES[name]) for name, n in LETTERS])))
    kwiat = {
        "n_qubits": 2,
        "n_detectors_per_qubit": 1,
        "data": [{"basis": [*name], "counts": [n], "Dauer": TIMES[name]} for name, n in LETTERS],
    }
    with pytest.raises(InputError, match="Rename a time to 'integration_time'"):
        load(kwiat)
    beside = {"counts": dict(LETTERS), "Dauer": TIMES}
    with pytest.raises(InputError, match="time=Dauer"):
        load(beside)
    renamed = saved(json.dumps(kwiat).replace("Dauer", "integration_time"))
    for data in (load(renamed), load(beside, columns="time=Dauer")):
        assert same_likelihood(data, timed)
    assert same_likelihood(load(beside, ignore="Dauer"), PROJECTORS)


def test_signs_and_runs_in_columns(saved):
    signs = load(saved("pauli,n_plus,n_minus\nX,600,400\nY,800,200\nZ,700,300\n"))
    assert signs.counts.tolist() == [600, 400, 800, 200, 700, 300]
    runs = load(saved("state\tscan 1\tscan 2\ttime\nH\t400\t410\t1 s\nV\t200\t190\t2 s\n"))
    assert runs.counts.sum() == 1200
