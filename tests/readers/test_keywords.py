"""The keywords by which users say what their file holds, in many encodings, separators and line ends."""

import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from count_files import (
    KETS,
    basis_arrays,
    basis_rows,
    projector_arrays,
    projector_rows,
    random_state,
    read,
    same_likelihood,
    saved,
    table_text,
    words,
)

from inregion import InputError, load

QUTRIT = {"0": [1, 0, 0], "1": [0, 1, 0], "2": [0, 0, 1]} | {
    f"{name}{a}{b}": (np.eye(3)[a] + phase * np.eye(3)[b]).tolist()
    for name, phase in (("p", 1), ("q", 1j))
    for a, b in ((0, 1), (0, 2), (1, 2))
}
TETRAHEDRON = {"1": [1, 0]} | {str(k + 2): [1, 2**0.5 * np.exp(2j * np.pi * k / 3)] for k in range(3)}
PULSES = {"I": [[1, 0], [0, 1]], "X/2": [[1, 1j], [1, -1j]], "Y/2": [[1, -1], [1, 1]]}
SAVINGS = [(",", "\n", "utf-8"), (";", "\r\n", "utf-16"), ("\t", "\r", "cp1252"), (" | ", "\n", "utf-8-sig")]
each_saving = pytest.mark.parametrize("saving", SAVINGS, ids=lambda saving: saving[2])
PROJECTORS, BASES = projector_rows(), basis_rows()
ORDER = [name for name, _ in PROJECTORS]


def written(folder, rows, saving=SAVINGS[0], name="counts"):
    separator, end, encoding = saving
    return saved(folder, table_text(rows, separator, end).encode(encoding), name)


def random_bases(levels, number):
    matrices = np.random.default_rng(levels).normal(size=(number, levels, levels, 2)) @ [1, 1j]
    return {f"M{k}": np.linalg.qr(matrix)[0] for k, matrix in enumerate(matrices)}


def experiment(alphabet, parties):
    """The labels, the outcomes and the count of each row, and the arrays that they mean."""
    rows, kets = [], []
    for labels in product(alphabet, repeat=parties):
        own = [np.atleast_2d(alphabet[label]) for label in labels]
        for outcome in product(*(range(len(each)) for each in own)):
            ket = np.ones(1)
            for each, number in zip(own, outcome, strict=True):
                ket = np.kron(ket, each[number] / np.linalg.norm(each[number]))
            kets.append(ket)
            rows.append((labels, outcome, round(900 * (ket.conj() @ random_state(len(ket), 2) @ ket).real)))
    setting = ["".join(labels) if len(own[0]) > 1 else "" for labels, _, _ in rows]
    return rows, load((np.array(kets), [count for _, _, count in rows], setting))


@each_saving
@pytest.mark.parametrize(("alphabet", "dims"), [(QUTRIT, (3, 3)), (TETRAHEDRON, (2, 2))])
def test_kets_of_an_alphabet(tmp_path, saving, alphabet, dims):
    rows, meant = experiment(alphabet, 2)
    as_text = {label: [str(complex(part)) for part in ket] for label, ket in alphabet.items()}
    file = saved(tmp_path, json.dumps(as_text, indent=1).encode(saving[2]), "alphabet")
    apart = [["Alice", "Bob", "counts"], *([*labels, count] for labels, _, count in rows)]
    joined = [["projector", "counts"], *([" ".join(labels), count] for labels, _, count in rows)]
    for table, columns in (
        (apart, None),
        (apart, "projector=Alice+Bob"),
        (apart[1:], "projector=1+2"),
        (joined, None),
    ):
        data = load(written(tmp_path, table, saving), alphabet=file, columns=columns)
        assert same_likelihood(data, meant) and data.space.dims == dims


def test_a_matrix_whose_labels_are_numbers(tmp_path):
    rows, meant = experiment(TETRAHEDRON, 2)
    counts = np.reshape([count for _, _, count in rows], (4, 4))
    matrix = [["", *TETRAHEDRON], *([label, *row] for label, row in zip(TETRAHEDRON, counts, strict=True))]
    assert same_likelihood(read(tmp_path, matrix, alphabet=TETRAHEDRON), meant)


def test_kets_in_other_layouts(tmp_path):
    rows, meant = experiment(QUTRIT, 2)
    counts = [count for _, _, count in rows]
    matrix = [
        ["", *QUTRIT],
        *([label, *row] for label, row in zip(QUTRIT, np.reshape(counts, (9, 9)), strict=True)),
    ]
    carried = [["Alice", "Bob", "counts"], *([a * (b == "0"), b, count] for (a, b), _, count in rows)]
    by_key = {labels: count for labels, _, count in rows}
    for source in (written(tmp_path, matrix), written(tmp_path, carried, name="carried"), by_key):
        assert same_likelihood(load(source, alphabet=QUTRIT), meant)
    assert same_likelihood(load(counts, alphabet=QUTRIT, labels=[" ".join(key) for key in by_key]), meant)


@each_saving
@pytest.mark.parametrize("alphabet", [PULSES, random_bases(3, 4)], ids=["pulses", "qutrits"])
def test_bases_of_an_alphabet(tmp_path, saving, alphabet):
    rows, meant = experiment(alphabet, 2)
    by_basis = {}
    for labels, outcome, count in rows:
        by_basis.setdefault(labels, {})["".join(map(str, outcome))] = count
    outcomes = list(by_basis[rows[0][0]])
    tables = [
        [
            ["basis", "outcome", "count"],
            *([" ".join(k), o, n] for k, v in by_basis.items() for o, n in v.items()),
        ],
        [["basis_A", "basis_B", "outcome_A", "outcome_B", "count"], *([*a, *b, n] for a, b, n in rows)],
        [["rot_0", "rot_1", *outcomes], *([*labels, *own.values()] for labels, own in by_basis.items())],
    ]
    for table in tables:
        assert same_likelihood(load(written(tmp_path, table, saving), alphabet=alphabet), meant)
    tables[-1][0][-1] = "n/a"
    with pytest.raises(InputError, match="outcome"):
        load(written(tmp_path, tables[-1], saving), alphabet=alphabet, ignore="*")
    reversed_ = {labels: {key[::-1]: n for key, n in own.items()} for labels, own in by_basis.items()}
    assert same_likelihood(load(reversed_, alphabet=alphabet, bit_order="right"), meant)
    assert not same_likelihood(load(reversed_, alphabet=alphabet), meant)


@pytest.mark.parametrize(("spell", "dims"), [("{:02b}", (2, 2)), ("{:b}", (2, 2)), ("{}", (4,))])
def test_four_levels_are_two_qubits_only_if_their_outcomes_are_bits(tmp_path, spell, dims):
    alphabet = random_bases(4, 5)
    rows, meant = experiment(alphabet, 1)
    table = [
        ["basis", "outcome", "count"],
        *([*labels, spell.format(*outcome), n] for labels, outcome, n in rows),
    ]
    data = read(tmp_path, table, alphabet=alphabet)
    assert same_likelihood(data, meant) and data.space.dims == load(data).space.dims == dims


@pytest.mark.parametrize(
    ("alphabet", "fault"),
    [
        ({"H": [1, 0], "V": [0, 1, 0]}, "label 'V': its kets have length 3"),
        ({"Z": [[1, 0], [1, 1]]}, "label 'Z': .* not orthogonal"),
        ({"Z": [[1, 0, 0], [0, 1, 0]]}, "label 'Z': a basis of kets of length 3"),
        ({"H": [0, 0]}, "label 'H': a ket is zero"),
        ({"H": ["__import__('os')", 0]}, "label 'H': .* not a number"),
        ({letter: KETS[letter] for letter in "HVDAR"}, "line 6: 'HL' is no projector of the alphabet"),
    ],
)
def test_a_faulty_alphabet_is_refused_by_name(tmp_path, alphabet, fault):
    with pytest.raises(InputError, match=fault):
        read(tmp_path, PROJECTORS, alphabet=alphabet)


def test_labels_that_can_be_split_in_two_ways_are_refused(tmp_path):
    with pytest.raises(InputError, match="'aab' is no projector"):
        read(
            tmp_path, [["b b", 5], ["a b", 5], ["aab", 7]], alphabet={"a": [1, 0], "aa": [0, 1], "b": [1, 1]}
        )


@each_saving
def test_labels(tmp_path, saving):
    counts, meant = [count for _, count in PROJECTORS], projector_arrays(PROJECTORS)
    column = [[count] for count in counts]
    indexed = [["no", "counts"], *enumerate(counts, 1)]
    for table in (column, [["Zählungen"], *column], [counts], np.reshape(counts, (6, 6)), indexed):
        assert same_likelihood(load(written(tmp_path, table, saving), labels=",".join(ORDER)), meant)
    counts = np.reshape([row[2] for row in BASES], (9, 4))
    for table in (counts, counts.reshape(-1, 1), [words("01", 2), *counts]):
        assert same_likelihood(
            load(written(tmp_path, table, saving), labels=words("XYZ", 2)), basis_arrays(BASES)
        )


@pytest.mark.parametrize(
    ("table", "labels", "fault"),
    [
        ([[5]] * 36, ORDER[:-1], "35 labels, but the file has 36"),
        ([[5]] * 2, "H,Q", "labels holds 'Q'"),
        (PROJECTORS, ORDER, "holds labels already"),
    ],
)
def test_labels_that_do_not_fit_are_refused(tmp_path, table, labels, fault):
    with pytest.raises(InputError, match=fault):
        read(tmp_path, table, labels=labels)


@each_saving
def test_shots_and_means(tmp_path, saving):
    for name in ("probability", "counts", "Anteil"):
        table = [["basis", "outcome", name], *([a, b, count / 2000] for a, b, count in BASES)]
        assert same_likelihood(load(written(tmp_path, table, saving), shots=2000), basis_arrays(BASES))
    table = [["projector", "CC mean", "± CC"], *([name, n / 20, round(n**0.4, 2)] for name, n in PROJECTORS)]
    data = load(written(tmp_path, table, saving), mean_of=20)
    assert data.counts.tolist() == [count for _, count in PROJECTORS]


def test_given_shots_serve_expectation_values():
    assert load({"X": 0.2, "Y": -0.6}, shots=1000).counts == pytest.approx([600, 400, 200, 800])


@pytest.mark.parametrize(
    "options",
    [{"shots": 100}, {"shots": 0}, {"mean_of": 2.5}, {"calibration_shots": 100}, {"at": "raw"}],
    ids=str,
)
def test_a_keyword_that_cannot_apply_is_refused(tmp_path, options):
    with pytest.raises(InputError, match=rf"\b{next(iter(options))}\b"):
        read(tmp_path, BASES, **options)


@each_saving
@pytest.mark.parametrize(("window", "width"), [("window (ns)", 20), ("Window_µs", 0.02), ("window", 2e-8)])
def test_accidentals_from_singles(tmp_path, saving, window, width):
    rng = np.random.default_rng(0)
    first, second, time = *rng.integers(40_000, 70_000, (2, 36)), rng.choice([1, 2, 5], 36)
    columns = dict(zip(("projector", "counts"), zip(*PROJECTORS, strict=True), strict=True)) | {"time": time}
    meant = load(pd.DataFrame(columns | {"background": first * second * 2e-8 / time}))
    columns |= {"S_A": first, "singles B (Hz)": second / time, window: [width] * 36}
    data = load(written(tmp_path, [list(columns), *zip(*columns.values(), strict=True)], saving))
    assert same_likelihood(data, meant) and not np.any(data.background_variances)
    assert not same_likelihood(data, load(pd.DataFrame(columns), ignore=list(columns)[3:]))


@each_saving
@pytest.mark.parametrize(
    ("corner", "by_rows"), [("prepared", True), ("", True), ("", False), ("read\\prep", False)]
)
def test_a_calibration_as_a_matrix(tmp_path, saving, corner, by_rows):
    matrix, bits = np.kron([[98, 2], [10, 90]], [[96, 4], [20, 80]]), words("01", 2)
    counts = {name: dict(zip(bits, row, strict=True)) for name, row in zip(bits, matrix, strict=True)}
    rows = zip(bits, (matrix if by_rows else matrix.T) / 10_000, strict=True)
    file = written(tmp_path, [[corner, *bits], *([name, *row] for name, row in rows)], saving, "matrix")
    data, meant = (
        read(tmp_path, BASES, calibration=file, calibration_shots=10_000),
        read(tmp_path, BASES, calibration=counts),
    )
    assert same_likelihood(data, meant)
    assert data.measurement.calibration.tables[0] == pytest.approx(matrix)


def test_a_place_keeps_the_times_that_stand_beside_it():
    counts, times = {"H": 800, "V": 1000, "D": 600}, {"H": 1, "V": 5, "D": 1}
    data = load({"runs": [{"a/b": {"raw": counts, "time": times}}]}, at="runs/0/a/b/raw")
    assert same_likelihood(data, load({"counts": counts, "time": times}))
