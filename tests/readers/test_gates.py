"""The counts of a process, in tables, dicts, arrays and the records of Qiskit."""

import csv
import io
import json
from itertools import cycle

import numpy as np
import pandas as pd
import pytest
from count_files import (
    basis_rows,
    outcome_letters,
    projector,
    projector_rows,
    same_likelihood,
    saved,
    table_text,
    words,
)
from gate_files import (
    KETS,
    LAYOUTS,
    SPELLINGS,
    Process,
    grouped,
    nested,
    qiskit_records,
    reads_as,
    spelling,
    spelt,
)
from shared_files import SHARED, needs_shared

from inregion import InputError, load, load_series
from inregion.data.stored import data_to_dataset
from inregion.estimation.estimate import estimate
from inregion.measurement.product import ProductMeasurement
from inregion.storage.netcdf import stamped, write

ONE, TWO, LOSSY = Process(1, "HVDARL"), Process(2), Process(1, lossy=True)
HEADER = ["input", "basis", "outcome", "count"]
AS_KETS = spelling(KETS)


def file_of(folder, rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return saved(folder, text.getvalue())


def read(folder, rows, **options):
    return load(file_of(folder, rows), **{"process": True} | options)


def explains(data, process, copies=1000):
    """Whether the counts are the means of the true process, up to their rounding."""
    return np.abs(data.probabilities(process.choi) * data.shots - data.counts).max() < 1 + copies / 500


@pytest.mark.parametrize(("layout", "spell"), list(zip(LAYOUTS, cycle(SPELLINGS[:4]))))
@pytest.mark.parametrize("qubits", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_inputs_stand_beside_every_layout(tmp_path, layout, spell, qubits):
    table, rows = layout(Process(qubits), spell)
    data = read(tmp_path, table)
    assert reads_as(data, rows) and data.space.dims == (2, 2) * qubits
    assert not reads_as(data, spelt(rows, lambda sent: sent.replace("R", "L")))
    with pytest.raises(InputError, match=r"--process.*--gate"):
        read(tmp_path, table, process=False)


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_spelling_in_every_layout(tmp_path, layout):
    for spell in SPELLINGS:
        table, rows = layout(ONE, spell)
        if "X" not in table[0]:  # in a header, X is a basis
            assert reads_as(read(tmp_path, table), rows), spell("HR")


@pytest.mark.parametrize("spell", [*SPELLINGS, spelling("0 1 + - i -i"), spelling(KETS, form="={}")])
def test_the_spellings_of_two_qubits(tmp_path, spell):
    rows = Process(2, "HVDARL").projectors("HR")
    assert reads_as(read(tmp_path, [["input", "output", "counts"], *spelt(rows, spell)]), rows)


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_blanks_and_bars_inside_an_input_divide_no_columns(tmp_path, separator):
    rows = TWO.bases()[:144]
    for spell in SPELLINGS[2:5]:
        text = table_text([["input", "basis", *words("01", 2)], *grouped(spelt(rows, spell), 4)], separator)
        assert reads_as(load(saved(tmp_path, text), process=True), rows)


def test_the_effects_are_those_of_the_choi_state(tmp_path):
    data = read(tmp_path, [HEADER, *TWO.bases()])
    assert explains(data, TWO) and not explains(data, Process(2, seed=1))
    assert isinstance(data.measurement, ProductMeasurement) and data.letters == ("H", "V")
    assert not data.space.numbered_from_right


@pytest.mark.slow
def test_three_qubits_stay_a_product(tmp_path):
    process = Process(3, "HR")
    process.inputs = ["HRH", "RRH", "HHR"]
    for rows in (process.bases(), process.parities()):
        data = read(tmp_path, [HEADER, *rows])
        assert isinstance(data.measurement, ProductMeasurement) and explains(data, process)
    with pytest.raises(InputError, match="products over the qubits"):
        read(tmp_path, [HEADER, *rows], lossy=True)


def test_zeros_that_a_spreadsheet_took_are_put_back_unless_a_sign_may_have_gone(tmp_path):
    def mangled(signs):
        cells = [AS_KETS(row[0]) for row in rows]
        are_numbers = [cell.lstrip(signs).isdigit() for cell in cells]
        cells = [int(cell) if is_number else cell for cell, is_number in zip(cells, are_numbers, strict=True)]
        return [HEADER, *([cell, *row[1:]] for cell, row in zip(cells, rows, strict=True))]

    rows = TWO.bases()
    assert reads_as(read(tmp_path, mangled("")), rows)
    with pytest.raises(InputError, match=r"line 2: the input '0' may be 00 or \+0"):
        read(tmp_path, mangled("+"))


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("0 1 + - #NAME? #NAME?", "line 26: .*spreadsheet.* as text"),
        ("0 1 2 3 4 5", "line 14: '2' is no input.* alphabet="),
        ("I X X/2 -X/2 Y/2 -Y/2", "is no input"),
        ("Z z X x Y y", "line 2: 'Z' is no input"),
        ("0 1 + - +i 00", "line 32: mixed dimensions"),
        ("00 01 0+ 0- 0+i 0-i", "inputs are of 2 qubits and the outputs of 1 qubit"),
    ],
)
def test_unclear_inputs_are_refused_by_name(tmp_path, names, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, [HEADER, *spelt(ONE.bases(), spelling(names))])


def test_tables_with_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="have no labels"):
        read(tmp_path, [["A gate"], ["prep", "basis", 0, 1]])
    with pytest.raises(InputError, match="'1' holds counts, and no inputs"):
        read(tmp_path, [["prep", "basis", 0, 1], *grouped(ONE.bases(), 2)], columns="input=1")


def test_a_file_without_inputs_is_no_process(tmp_path):
    pairs = [[*name, count] for name, count in projector_rows()]
    matrix = [["", *"HVDARL"], *grouped(pairs, 6)]
    for rows in (basis_rows(), projector_rows(), pairs, [["Alice", "Bob", "counts"], *pairs]):
        with pytest.raises(InputError, match="no inputs"):
            read(tmp_path, rows)
    with pytest.raises(InputError, match="--columns 'input=column 1'"):
        read(tmp_path, matrix)
    assert reads_as(read(tmp_path, matrix, columns="input=1"), pairs)
    state = load(file_of(tmp_path, basis_rows()))
    for source in (state, (state.effects, state.counts), nested(basis_rows())):
        with pytest.raises(InputError, match="no inputs"):
            load(source, lossy=True)


def test_only_by_and_pool_make_states_of_a_process(tmp_path):
    path = file_of(tmp_path, [HEADER, *ONE.bases()])
    assert list(load_series(path, by="input")) == list("HVDARL")
    assert load(path, pool="input").space.kind == "state"
    for options in ({}, {"ignore": "*"}, {"ignore": "input"}, {"columns": "input=input"}):
        with pytest.raises(InputError, match="--process"):
            load(path, **options)


def test_circular_turns_r_but_not_plus_i(tmp_path):
    swap = str.maketrans("RL", "LR")
    rows, seen = ONE.bases(), ONE.projectors("HVDRL")
    assert reads_as(
        read(tmp_path, [HEADER, *spelt(rows, lambda one: one.translate(swap))], circular="minus"), rows
    )
    listed = [[AS_KETS(sent), one.translate(swap), count] for sent, one, count in seen]
    assert reads_as(read(tmp_path, [["in", "out", "counts"], *listed], circular="minus"), seen)
    with pytest.raises(InputError, match="leave the option out"):
        read(tmp_path, [HEADER, *spelt(rows, AS_KETS)], circular="minus")


def test_bit_order_reverses_the_outcomes_alone(tmp_path):
    rows = TWO.bases()
    turned = [[sent, basis, outcome[::-1], count] for sent, basis, outcome, count in rows]
    assert reads_as(read(tmp_path, [HEADER, *turned], bit_order="right"), rows)


def test_series_rounds_and_other_columns(tmp_path):
    parts = {"X": ONE.bases(), "Y": Process(1, "HVDARL", seed=1).bases()}
    rows = [["gate", *HEADER], *([name, *row] for name, part in parts.items() for row in part)]
    series = load_series(file_of(tmp_path, rows), by="gate", process=True)
    assert all(reads_as(series[name], part) for name, part in parts.items())
    with pytest.raises(InputError, match="--by gate"):
        read(tmp_path, rows)
    assert reads_as(read(tmp_path, rows, pool="gate"), parts["X"] + parts["Y"])
    rounds = read(tmp_path, [["round", *HEADER], *([run, *row] for run in (1, 2) for row in parts["X"])])
    assert reads_as(rounds, parts["X"] * 2) and rounds.rounds.scatter.freedom == 18
    with pytest.raises(InputError, match="qubits cannot keep a part of a process"):
        read(tmp_path, [HEADER, *TWO.bases()], qubits=[0])


def test_projectors_with_their_bases_preserve_the_trace(tmp_path):
    rows = ONE.bases()
    table = [["in", "basis", "out", "counts"], *([a, b, outcome_letters(b, c), n] for a, b, c, n in rows)]
    assert reads_as(read(tmp_path, table), rows)
    assert reads_as(read(tmp_path, table, lossy=True), rows, lossy=True)


def test_the_bases_of_a_lossy_process_share_one_rate(tmp_path):
    rows = LOSSY.bases()
    data = read(tmp_path, [HEADER, *rows], lossy=True, process=False)
    assert reads_as(data, rows, lossy=True) and explains(data, LOSSY)
    assert "equally long" in (said := " ".join(data.conventions)) and "is a setting" not in said

    assert "same total" not in said
    assert (
        "same total" in read(tmp_path, [HEADER, *([*row[:3], 9] for row in rows)], lossy=True).conventions[-1]
    )

    times = np.tile([3, 1, 2], 4).repeat(2)
    timed = [[*row[:3], row[3] * time] for row, time in zip(rows, times, strict=True)]
    table = [[*row, time] for row, time in zip(grouped(timed, 2), times[::2], strict=True)]
    for name in ("time", "shots"):
        data = read(tmp_path, [["input", "basis", "0", "1", name], *table], lossy=True)
        assert reads_as(data, timed, times, lossy=True)
    with pytest.raises(InputError, match="'Dauer' may bear on the counts"):
        read(tmp_path, [["input", "basis", "0", "1", "Dauer"], *table], lossy=True)
    assert reads_as(read(tmp_path, [["input", "basis", "0", "1", "Dauer"], *table]), timed)


@pytest.mark.parametrize("lists_zeros", [True, False])
def test_a_lossy_basis_that_was_run_twice_had_twice_the_time(tmp_path, lists_zeros):
    rows = Process(2, "HR", lossy=True).bases(copies=8)
    listed = [row for row in rows + rows[:12] if row[-1] or lists_zeros]
    assert reads_as(read(tmp_path, [HEADER, *listed], lossy=True), rows + rows[:12], lossy=True)


def test_zeros_are_a_loss_only_if_the_input_is_lost_in_every_basis(tmp_path):
    rows = LOSSY.bases()
    for listing in (lambda rows: rows, lambda rows: [[a, outcome_letters(b, c), n] for a, b, c, n in rows]):
        header = HEADER if len(listing(rows)[0]) == 4 else ["input", "output", "counts"]
        blocked = listing([[*row[:3], row[3] * (row[0] != "V")] for row in rows])
        data = read(tmp_path, [header, *blocked], lossy=True)
        assert reads_as(data, blocked, lossy=True) and "blocks it" in " ".join(data.conventions)
        skipped = listing([[*row[:3], row[3] * (at > 1)] for at, row in enumerate(rows)])
        assert reads_as(read(tmp_path, [header, *skipped], lossy=True), skipped[2:], lossy=True)


@pytest.mark.parametrize("process", [ONE, LOSSY], ids=["channel", "lossy"])
def test_a_background_enters_the_effects(tmp_path, process):
    tables = [(HEADER, process.bases()), (["input", "output", "counts"], process.projectors())]
    for header, rows in tables:
        table = [[*row[:-1], row[-1] + 50 * (at % 3), 50 * (at % 3)] for at, row in enumerate(rows)]
        assert explains(read(tmp_path, [[*header, "background"], *table], lossy=process is LOSSY), process)
        assert not explains(read(tmp_path, [header, *(row[:-1] for row in table)], lossy=True), process)


@pytest.mark.parametrize("process", [TWO, Process(2, lossy=True)], ids=["channel", "lossy"])
def test_a_calibration_acts_on_the_outputs(tmp_path, process):
    readout, bits = np.kron([[0.9, 0.1], [0.2, 0.8]], [[1, 0], [0.05, 0.95]]), words("01", 2)
    table = [[*row[:2], *row[2:] @ readout] for row in grouped(process.bases(), 4)][::-1]
    calibration = {
        one: dict(zip(bits, 1000 * row, strict=True)) for one, row in zip(bits, readout, strict=True)
    }
    table, lossy = [["input", "basis", *bits], *table], process is not TWO
    assert explains(read(tmp_path, table, calibration=calibration, lossy=lossy), process)
    assert not explains(read(tmp_path, table, lossy=lossy), process)


@pytest.mark.slow
def test_dicts_frames_and_sheets(tmp_path):
    rows, seen = TWO.bases(), TWO.projectors()
    document = nested(spelt(rows, AS_KETS))
    by_pair = {(sent, basis): counts for sent, bases in document.items() for basis, counts in bases.items()}
    frame = pd.DataFrame(spelt(rows, AS_KETS), columns=HEADER)
    with pd.ExcelWriter(book := tmp_path / "book.xlsx", engine="openpyxl") as writer:
        for sent, part in pd.DataFrame(rows, columns=HEADER).groupby("input"):
            part.drop(columns="input").to_excel(writer, sheet_name=f"input {sent}", index=False)
    for source in (
        document,
        saved(tmp_path, json.dumps({"gate": "CZ", "counts": document})),
        document | {"shots": 1000},
        by_pair,
        {f"prep_{sent}_meas_{basis}": counts for (sent, basis), counts in by_pair.items()},
        [{"prep": sent, "basis": basis, "counts": counts} for (sent, basis), counts in by_pair.items()],
        frame,
        frame.to_dict("list"),
        frame.set_index(HEADER[:3]),
        book,
    ):
        assert reads_as(load(source, process=True), rows)
    assert reads_as(load(nested(seen), process=True), seen)
    assert list(load_series({"CZ": document, "CX": document}, process=True)) == ["CZ", "CX"]
    with pytest.raises(InputError, match="at='a/b'"):
        load({"a": {"b": document, "c": 1, "d": 2}, "e": 3}, process=True)
    for source in (document, book):
        with pytest.raises(InputError, match="--process"):
            load(source)


def test_an_alphabet_for_the_inputs_the_outputs_or_both(tmp_path):
    rows = ONE.bases()
    kets = dict(
        zip(
            ["I", "X", "Y/2", "-Y/2", "-X/2", "X/2"],
            [[1, 0], [0, 1], [1, 1], [1, -1], [1, 1j], [1, -1j]],
            strict=True,
        )
    )
    bases = {"mx": [[1, 1], [1, -1]], "my": [[1, 1j], [1, -1j]], "mz": [[1, 0], [0, 1]]}
    pulses, numbers = spelling(" ".join(kets)), spelling("0 1 2 3 4 5")
    renamed = [[row[0], f"m{row[1].lower()}", *row[2:]] for row in rows]
    for alphabet, listed in (
        (kets, spelt(rows, pulses)),
        (dict(enumerate(kets.values())), spelt(rows, numbers)),
        (bases, spelt(renamed, AS_KETS)),
        (kets | bases, spelt(renamed, pulses)),
    ):
        assert reads_as(read(tmp_path, [HEADER, *listed], alphabet=alphabet), rows)
        assert reads_as(load(nested(listed), process=True, alphabet=alphabet), rows)
    with pytest.raises(InputError, match="'L' is no projector of the alphabet"):
        own = {"H": [1, 0], "V": [0, 1], "D": [1, 1], "R": [1, -1j]}
        read(tmp_path, [["in", "out", "counts"], *LOSSY.projectors("HVDRL")], alphabet=own)
    with pytest.raises(InputError, match="does not say what was prepared"):
        read(tmp_path, [HEADER, *spelt(renamed, lambda _: "mx")], alphabet=bases)


def test_a_qudit(tmp_path):
    rng = np.random.default_rng(0)
    unitaries = np.linalg.qr(rng.normal(size=(5, 3, 3, 2)) @ [1, 1j])[0]
    inputs = dict(zip("gef", np.eye(3), strict=True)) | {f"s{k}": unitaries[0][k] for k in range(3)}
    bases = {f"b{k}": unitaries[k] for k in range(1, 4)}
    rows = [
        [sent, name, outcome, round(1000 * abs(ket.conj() @ unitaries[4] @ inputs[sent]) ** 2)]
        for sent in inputs
        for name, basis in bases.items()
        for outcome, ket in enumerate(basis)
    ]
    alphabet = {name: kets.tolist() for name, kets in (inputs | bases).items()}
    for source in (file_of(tmp_path, [HEADER, *rows]), nested(rows)):
        data, ket = load(source, process=True, alphabet=alphabet), unitaries[4].T.ravel()
        assert data.space.kind == "process" and data.space.dims == (3, 3) and data.letters == ("g", "e", "f")
        assert data.probabilities(np.outer(ket, ket.conj())) * data.shots == pytest.approx(data.counts, abs=2)


def test_larger_systems_are_refused(tmp_path):
    with pytest.raises(InputError, match="a process on 4 qubits is beyond the limit of 3"):
        read(tmp_path, [HEADER, ["0+0+", "XXXX", "0101", 7], ["1+0+i", "XXXX", "0001", 5]])
    with pytest.raises(InputError, match="1 system of 6 levels is beyond"):
        load({"inputs": np.eye(6), "kets": np.eye(6), "counts": range(6)}, process=True)


def arrays_of(rows):
    states = np.array([projector(row[0]) for row in rows])
    effects = [projector(outcome_letters(*row[1:3])) for row in rows]
    setting = [row[0] + row[1] for row in rows]
    return {"inputs": 3 * states, "effects": effects, "counts": [row[3] for row in rows], "setting": setting}


def test_arrays(tmp_path):
    rows = TWO.bases()
    arrays = arrays_of(rows)
    np.savez(path := tmp_path / "gate.npz", **arrays | {"inputs": arrays["inputs"] @ [1, 2, 4, 8]})
    for source in (arrays, path):
        assert reads_as(load(source, process=True), rows)
        assert reads_as(load(source, lossy=True), rows, lossy=True)
        with pytest.raises(InputError, match="'inputs' marks process tomography"):
            load(source)
    assert reads_as(load(arrays | {"setting": None}, process=True), rows, lossy=True)
    assert load(arrays, process=True, dims=[4]).space.dims == (4, 4)
    for inputs, message in (
        (arrays["inputs"][1:], "inputs have shape"),
        (-arrays["inputs"], r"inputs\[0\] is not positive"),
        (arrays["inputs"][:, :2, :2] + np.eye(2), "inputs are of 1 qubit and the outputs of 2"),
    ):
        with pytest.raises(InputError, match=message):
            load(arrays | {"inputs": inputs}, process=True)


def test_arrays_of_three_qubits_must_be_products():
    process = Process(3)
    process.inputs = ["HRD", "VDR"]
    arrays = arrays_of(process.bases())
    assert explains(load(arrays, process=True), process)
    arrays["inputs"][:8] = projector("HHH") + projector("VVV")
    with pytest.raises(InputError, match="products over the qubits"):
        load(arrays, process=True)


def test_counts_that_were_read_know_that_they_are_of_a_process(tmp_path):
    data = read(tmp_path, [HEADER, *ONE.bases()])
    write(stamped(data_to_dataset(data), "data", 0, {}), path := tmp_path / "data.nc")
    for source in (data, path):
        for again in (load(source), load(source, process=True, dims=2)):
            assert again.space == data.space and same_likelihood(again, data)
        for options in ({"lossy": True}, {"qubits": [0]}):
            with pytest.raises(InputError, match="with the original files"):
                load(source, **options)


@pytest.mark.parametrize(("process", "order"), [(TWO, "HVDR"), (ONE, "HVDARL")], ids=["four", "six"])
def test_the_records_of_qiskit(process, order):
    records = qiskit_records(rows := process.bases(), order)
    data = load(records, process=True)
    assert reads_as(data, rows) and data.space.numbered_from_right
    assert reads_as(load(records + records[:2], lossy=True), rows + rows[: 2 * 2**process.qubits], lossy=True)
    assert len(load_series(records, by="p_idx")) == len(process.inputs)


@pytest.mark.parametrize(
    ("metadata", "message"),
    [
        ({"p_idx": None}, "no inputs"),
        ({"p_idx": [6]}, "a preparation basis of the experiment's own"),
        ({"p_idx": [0, 0]}, "inputs are of 2 qubits and the outputs of 1 qubit"),
        ({"p_idx": [0] * 4, "m_idx": [0] * 4, "clbits": [0, 1, 2, 3]}, "4 qubits is beyond the limit"),
        ({"cond_clbits": [1]}, "a branch does not preserve the trace"),
    ],
)
def test_records_that_are_no_gate_are_refused(metadata, message):
    with pytest.raises(InputError, match=message):
        load(
            [{"counts": {"0000": 5}, "metadata": {"m_idx": [0], "clbits": [0], "p_idx": [0]} | metadata}],
            process=True,
        )


@needs_shared
def test_real_records_of_an_x_gate():
    for path in sorted((SHARED / "gates").glob("*.json")):
        data, flip = load(path, process=True), np.array([0, 1, 1, 0]) / 2**0.5
        assert (data.space.dims, data.setting.max(), data.copies) == ((2, 2), 11, 120_000)
        assert 0.94 < flip @ estimate(data).state.real @ flip < 0.96


@pytest.mark.parametrize("key", ["{}->{}", "{} -> {}", "{}>{}", "|{}> -> |{}>"])
def test_an_arrow_between_two_letters_is_never_read_as_a_state(key):
    with pytest.raises(InputError, match="an input and an output, so this is process"):
        load({key.format(given, found): 50 for given in "HVDR" for found in "HVDR"})
    assert load({f"|{a}>|{b}>": 50 for a in "HV+-" for b in "HV+-"}).space.qubits == 2
