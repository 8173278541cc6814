"""Subsystems, calibrations, and the orders of bits and plates."""

import json
from functools import reduce

import numpy as np
import pandas as pd
import pytest
from count_files import (
    mean_count,
    outcome_letters,
    projector,
    random_state,
    read,
    same_likelihood,
    saved,
    table_text,
    words,
)
from table_layouts import PAULIS, basis_counts

from inregion import InputError, load, load_series
from inregion.data.stored import data_to_dataset
from inregion.storage.netcdf import stamped, write

STATE = random_state(8, 3)
KEPT = np.einsum("abcdbf->cafd", STATE.reshape([2] * 6)).reshape(4, 4)  # qubits 2 and 0
BASES = [
    [basis, bits, mean_count(STATE, outcome_letters(basis, bits), 900)]
    for basis in words("XYZ", 3)
    for bits in words("01", 3)
]
PROJECTORS = [[name, mean_count(STATE, name, 900)] for name in words("HVDARL", 3)]
MISREADING = [
    np.array([[1 - up, up], [down, 1 - down]]) for up, down in ((0.02, 0.1), (0.04, 0.2), (0.1, 0.3))
]


def describes(data, state):
    return data.dimension == len(state) and np.allclose(data.probabilities(state) * data.shots, data.counts)


def calibration(preparations, shots=1000):
    joint = reduce(np.kron, MISREADING)
    return {
        bits: dict(zip(words("01", 3), shots * joint[int(bits, 2)], strict=True)) for bits in preparations
    }


def misread():
    counts = np.reshape([row[2] for row in BASES], (27, 8)) @ reduce(np.kron, MISREADING)
    return [[basis, bits, count] for (basis, bits, _), count in zip(BASES, counts.ravel(), strict=True)]


def test_a_subsystem_of_every_kind_of_data(tmp_path):
    strings = words("IXYZ", 3)
    values = [np.trace(STATE @ reduce(np.kron, map(PAULIS.get, string))).real.round(12) for string in strings]
    expectations = [["pauli", "expectation", "shots"], *zip(strings, values, [100] * 64, strict=True)]
    for rows in (BASES, PROJECTORS, expectations):
        whole, part = read(tmp_path, rows), read(tmp_path, rows, qubits="2, 0")
        assert describes(part, KEPT) and not describes(read(tmp_path, rows, qubits=[0, 2]), KEPT)
        if rows is not expectations:
            assert part.copies == pytest.approx(whole.copies) and len(part.counts) == 36
            assert describes(load(whole, qubits=[2, 0]), KEPT)
            assert describes(load((whole.effects, whole.counts, whole.setting), qubits=[2, 0]), KEPT)


def test_projectors_that_do_not_cover_the_other_qubit_are_not_summed(tmp_path):
    with pytest.raises(InputError, match="cannot be summed over"):
        read(tmp_path, [row for row in PROJECTORS if row[0][1] in "HVDR"], qubits=[2, 0])


def test_two_of_fifty_qubits_in_single_shots(tmp_path):
    rng = np.random.default_rng(0)
    letters, bits = rng.choice(list("XYZ"), (300, 50)), rng.choice(list("01"), (300, 50))
    table = [["".join(basis), "".join(outcome)] for basis, outcome in zip(letters, bits, strict=True)]
    meant = read(tmp_path, [[basis[40] + basis[3], outcome[40] + outcome[3], 1] for basis, outcome in table])
    signs = np.where(bits == "0", "1", "-1")
    shadows = table_text(np.stack([letters, signs], axis=2).reshape(300, 100), " ")
    for text in (table_text(table), f"50\n{shadows}", f"# seed 7\n50\n{shadows}"):
        assert same_likelihood(read(tmp_path, text, qubits=[40, 3]), meant)
        with pytest.raises(InputError, match=r"50 qubits are outside the limit.*--qubits"):
            read(tmp_path, text)


@pytest.mark.parametrize("preparations", [words("01", 3), ["000", "111"]], ids=["joint", "local"])
def test_a_calibration_undoes_the_misreading(tmp_path, preparations):
    counts = calibration(preparations)
    rows = [[prepared, *pair] for prepared, outcomes in counts.items() for pair in outcomes.items()]
    long = saved(
        tmp_path, table_text([["outcome", "N", "Prepared"], *([b, c, a] for a, b, c in rows)]), "long"
    )
    wide = [["prep", *words("01", 3)], *([prepared, *row.values()] for prepared, row in counts.items())]
    files = [table_text(rows), table_text(wide, ";"), json.dumps(counts)]
    paths = [saved(tmp_path, text, str(index)) for index, text in enumerate(files)]
    for given in (counts, long, pd.read_csv(long), *paths):
        data = read(tmp_path, misread(), calibration=given)
        assert describes(data, STATE) and data.counts == pytest.approx([row[2] for row in misread()])
    assert any("not in the regions" in sentence for sentence in data.conventions)
    assert describes(read(tmp_path, misread(), calibration=counts, qubits=[2, 0]), KEPT)
    assert not describes(read(tmp_path, misread()), STATE)

    mirrored = {key[::-1]: {bits[::-1]: n for bits, n in row.items()} for key, row in counts.items()}
    rows = [[basis, bits[::-1], count] for basis, bits, count in misread()]
    assert describes(read(tmp_path, rows, calibration=mirrored, bit_order="right"), STATE)


def test_a_joint_calibration_is_averaged_over_preparations_not_over_shots(tmp_path):
    counts = {"00": {"00": 100}, "01": {"01": 450, "11": 450}, "10": {"10": 100}, "11": {"11": 100}}
    data = read(tmp_path, "ZZ,00,5\nZZ,11,5\n", calibration=counts, qubits=[0])
    assert data.probabilities(projector("H")) == pytest.approx([0.75, 0.25])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (calibration(["000", "111", "010"]), "3 preparation.*give all 8"),
        (calibration(["000", "111"], shots=1), "these are probabilities"),
        (calibration(["000", "111"]) | {"111": {"111": 0}}, "no counts for the preparation 111"),
        ({"00": {"00": 5}, "11": {"11": 5}}, "have 2 bit.*the counts 3"),
        ({"000": {"000": 5}, "111": {"000": 5}}, "cannot tell its preparations apart"),
        ({"000": {"000": -5}, "111": {"111": 5}}, "prepared '000': the count -5 is negative"),
        ("no such file", "the calibration no such file: there is no such file"),
        (np.eye(8), "no calibration was found"),
    ],
)
def test_a_faulty_calibration_is_named(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, BASES, calibration=given)


def test_data_nc_keeps_a_product_and_its_calibration(tmp_path):
    data = read(tmp_path, misread(), calibration=calibration(["000", "111"]))
    write(stamped(data_to_dataset(data), "data", 0, {}), tmp_path / "data.nc")
    again, weights = load(tmp_path / "data.nc"), np.sin(np.arange(216))
    assert describes(again, STATE)
    variances = [(one.measurement.calibration_shifts(STATE, weights) ** 2).sum() for one in (again, data)]
    assert variances[0] == variances[1] > 0


@pytest.mark.parametrize(
    ("options", "letters"),
    [({}, "HVDR"), ({"circular": "minus"}, "HVDL"), ({"plates": "hwp-qwp"}, "HVLL")],
)
def test_the_order_and_sign_of_wave_plates(tmp_path, options, letters):
    # With the HWP first, the QWP at 45° passes R, which any HWP makes out of L.
    for text in ("QWP,HWP,N\n0,0,1\n0,45,2\n45°,22.5,3\n45,0,4", "N,b,a\n9,0,0\n2,45,0\n3,22.5,45\n4,0,45"):
        data = read(tmp_path, text, columns="qwp=a,hwp=b" if text[0] == "N" else None, **options)
        assert data.effects == pytest.approx(np.array([projector(letter) for letter in letters]))


def test_a_basis_without_counts_was_not_measured(tmp_path):
    rows = [
        [name, count * (name not in "RL")]
        for name, count in zip("HVDARL", [80, 20, 60, 40, 80, 20], strict=True)
    ]
    data = read(tmp_path, rows)
    assert len(data.counts) == 4 and "line 5 has no counts at all" in " ".join(data.conventions)
    data = read(tmp_path, "X,0,6\nX,1,4\nY,0,0\nY,1,0\nZ,0,8\n")
    assert data.counts.tolist() == [6, 4, 0, 0, 8, 0] and "line 3 has no counts" in " ".join(data.conventions)


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    saved(tmp_path, table_text(misread()))
    saved(tmp_path, json.dumps(calibration(["000", "111"])), "readout")
    assert describes(load("~/counts", calibration="~/readout"), STATE)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"qubits": "0,0"}, "list different qubits"),
        ({"qubits": [-1]}, "list different qubits"),
        ({"qubits": [2]}, "qubit 2, but these data have 2"),
        ({"columns": "colour=basis"}, "write role=NAME"),
        ({"columns": "count=Kept"}, "'Kept', which is not a spare column; choose among 'basis'"),
        ({"columns": "count=count", "ignore": "count"}, "named for two purposes"),
        ({"pool": "run"}, "pool names 'run'"),
        ({"bit_order": "little"}, "choose 'left' or 'right'"),
        ({"plates": "hwp-qwp"}, "no angles; leave the option out"),
        ({"conf": "conf.txt"}, "belongs to Kwiat data"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(tmp_path, options, message):
    rows, _ = basis_counts(np.random.default_rng(0), 2)
    with pytest.raises(InputError, match=message):
        read(tmp_path, [["basis", "outcome", "count"], *rows], **options)


def test_one_state_is_no_series(tmp_path):
    with pytest.raises(InputError, match="these data hold one state"):
        load_series(saved(tmp_path, table_text(BASES)))
