"""What 1.1.0 misread is read or refused, and a refusal's offer gives the right reading when it is pasted."""

import argparse
import ast
import io
import json
import re
import shlex
import zipfile

import numpy as np
import openpyxl
import pytest
from count_files import (
    basis_arrays,
    basis_rows,
    projector,
    projector_arrays,
    projector_rows,
    qiskit_entries,
    read,
    same_likelihood,
    saved,
    table_text,
)

from inregion import InputError, load
from inregion.cli import flags
from inregion.readers.messages import WARNING

OFFER = re.compile(r"((?:\w+=(?:'[^']*'|N)(?:, )?)+) \((--(?:'[^']*'|[^)'])*)\)")
ROWS, BASES = projector_rows(), basis_rows()
NAMES, COUNTS = zip(*ROWS, strict=True)
PLAIN, IN_BASES = projector_arrays(ROWS), basis_arrays(BASES)
TIMES = np.resize([1, 5, 2, 10, 1], 36)
TIMED = load(([projector(name) * time for name, time in zip(NAMES, TIMES, strict=True)], COUNTS))
SINGLES = np.random.default_rng(0).integers(40_000, 70_000, (9, 36))
CHANCES = {basis: {bits: n / 2000 for own, bits, n in BASES if own == basis} for basis, _, _ in BASES}
PARTIES = {"Alice": [name[0] for name in NAMES], "Bob": [name[1] for name in NAMES]}


def table(**columns):
    return table_text([list(columns), *zip(*columns.values(), strict=True)])


def beside(columns):
    return table(projector=NAMES, counts=COUNTS, **columns)


def workbook(sheets, saved_value=None, is_stale=True):
    """openpyxl saves no value with a formula, and asks for a calculation."""
    book, content, result = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    with zipfile.ZipFile(content) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            text = text if saved_value is None else re.sub(r"<v ?/>|<v></v>", f"<v>{saved_value}</v>", text)
            target.writestr(name, text if is_stale else text.replace('fullCalcOnLoad="1"', ""))
    return result.getvalue()


# The file, the options of the first try, and the reading of each offer in turn.
REFUSALS = {
    "singles": (beside({"singles_A": SINGLES[0], "singles_B": SINGLES[1]}), {}, [PLAIN]),
    "singles under other names": (beside({"det1": SINGLES[0], "det2": SINGLES[1] / 7}), {}, [PLAIN]),
    "nine spare columns": (beside({f"monitor detector {k}": SINGLES[k] for k in range(9)}), {}, [PLAIN]),
    "a time": (beside({"Messzeit": TIMES}), {}, [TIMED, PLAIN]),
    "a time called timestamp": (beside({"timestamp": TIMES}), {}, [TIMED, PLAIN]),
    "a time and singles": (beside({"singles": SINGLES[0], "Dauer": TIMES}), {}, [TIMED, PLAIN]),
    "no known name": (table(Zustand=NAMES, Messzeit=TIMES, Treffer=COUNTS), {}, [TIMED, PLAIN]),
    "a name that was given": (
        table(Zustand=NAMES, T=TIMES, K=COUNTS),
        {"columns": "count=K"},
        [TIMED, PLAIN],
    ),
    "names with signs": (table(projector=NAMES, **{"Phi+": COUNTS, "Phi-": SINGLES[0]}), {}, [PLAIN]),
    "a party left out": (
        table(**PARTIES, counts=COUNTS),
        {"columns": "projector=Bob", "ignore": "*"},
        [PLAIN],
    ),
    "probabilities": (json.dumps(CHANCES), {}, [IN_BASES]),
    "nested probabilities": (json.dumps({"id": 7, "a": [{"b": CHANCES}]}), {}, [IN_BASES]),
    "nested Qiskit records": (json.dumps({"job": {"data": qiskit_entries(BASES)}}), {}, [IN_BASES]),
    "a wrong place": (json.dumps({"a": {"b": dict(ROWS)}}), {"at": "a/c"}, [PLAIN]),
    "means": (
        table(projector=NAMES, mean=np.divide(COUNTS, 2000), std=SINGLES[0]),
        {"columns": "count=mean"},
        [PLAIN],
    ),
    "sheets": (workbook({"first try": ROWS, "other": ROWS[:9]}), {}, [PLAIN]),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_each_offer_works_when_it_is_pasted(tmp_path, case):
    content, given, readings = REFUSALS[case]
    path, parser = saved(tmp_path, content), argparse.ArgumentParser()
    flags.add_input_flags(parser)
    with pytest.raises(InputError) as refusal:
        load(path, **given)
    assert "Kwiat" not in str(refusal.value).removeprefix(str(path))
    offers = OFFER.findall(str(refusal.value))
    offers = [offer for offer in offers if not offer[0].startswith("by=")]
    for (keywords, words), meant in zip(offers, readings, strict=True):
        call = ast.parse(f"f({re.sub(r'=N(?=,|$)', '=2000', keywords)})", mode="eval").body
        pasted = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        assert same_likelihood(load(path, **given | pasted), meant)
        typed = [f"--{key}={value}" for key, value in given.items()]
        args = parser.parse_args([str(path), *typed, *shlex.split(re.sub(r" N\b", " 2000", words))])
        assert same_likelihood(load(path, **flags.load_keywords(args)), meant)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (table_text([[count] for count in COUNTS]), "36 row.* labels="),
        (json.dumps(COUNTS), "list of 36 entries .* labels="),
        (table(index=range(36), counts=COUNTS), "under 'index', 'counts' .* labels=.* pandas"),
        (table(**dict(zip("uwbcef", SINGLES, strict=False))), "under 'u', 'w'.* pandas"),
        (table(mode=[f"l{k}" for k in range(36)], counts=COUNTS), "'mode' holds 'l0'.* alphabet="),
        (json.dumps({"id": 7, "trace": {"volts": [1, 2, 3, 4]}}), "the keys 'id', 'trace'.* pandas"),
    ],
    ids=lambda value: value[:12],
)
def test_a_refusal_describes_the_file_that_was_given(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, content)


@pytest.mark.parametrize("name", ["Alice", "sample", "note", ""])
def test_a_party_is_never_left_unused_or_pooled(tmp_path, name):
    """Its groups agree in a product state, and must not be added up even then."""
    counts = np.outer([8, 2, 6, 4, 8, 2], [80, 20, 60, 40, 80, 20]).ravel()
    carried = [letter * (at % 6 == 0) for at, letter in enumerate(PARTIES["Alice"])]
    uneven = [*carried[:3], "H", *carried[4:]]
    for letters in (PARTIES["Alice"], carried, uneven):
        for options in ({}, {"ignore": "*"}):
            try:
                data = read(
                    tmp_path, table(**{name: letters, "Bob": PARTIES["Bob"], "counts": counts}), **options
                )
            except InputError as error:
                assert "pool" not in str(error).partition(": ")[2] and (name != "Alice" or letters is uneven)
            else:
                assert same_likelihood(data, projector_arrays(list(zip(NAMES, counts, strict=True))))


@pytest.mark.parametrize(
    "spell",
    [
        lambda letter, at: f"pol. {letter}",
        lambda letter, at: f"pol. {letter}" * (at % 6 == 0),
        lambda letter, at: "-" if at % 6 else letter,
    ],
)
def test_a_party_that_cannot_be_read_is_refused(tmp_path, spell):
    columns = PARTIES | {"Alice": [spell(letter, at) for at, letter in enumerate(PARTIES["Alice"])]}
    with pytest.raises(InputError, match=r"^(?!.*--pool).*'Alice'.* letter in every row"):
        read(tmp_path, table(**columns, counts=COUNTS), ignore="*")


def test_letters_that_restate_the_measurement_are_harmless(tmp_path):
    assert same_likelihood(read(tmp_path, table(**PARTIES, label=NAMES, counts=COUNTS)), PLAIN)


def test_times_of_one_to_six_are_no_index(tmp_path):
    columns = {"projector": "HVDARL", "counts": COUNTS[:6]}
    for name in ("Messzeit", "timestamp"):
        with pytest.raises(InputError, match=f"time={name}"):
            read(tmp_path, table(**columns, **{name: range(1, 7)}))
    assert read(tmp_path, table(**columns, no=range(1, 7))).copies == sum(COUNTS[:6])


@pytest.mark.parametrize("saved_value", [None, 0])
@pytest.mark.parametrize("cells", [lambda n: [n, "=2*1"], lambda n: [f"={n}+0" if n % 2 else n, 2]])
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, saved_value, cells):
    rows = [["projector", "counts", "time"], *([name, *cells(count)] for name, count in ROWS)]
    path = saved(tmp_path, workbook({"counts": rows}, saved_value))
    for options in ({}, {"ignore": "*"}):
        with pytest.raises(InputError, match=r"row \d+: a formula in .* never calculated"):
            load(path, **options)


def test_formulas_that_were_calculated_or_do_not_matter_are_read(tmp_path):
    rows = [["projector", "counts", "background"], *([*row, "=1-1"] for row in ROWS)]
    assert same_likelihood(load(saved(tmp_path, workbook({"counts": rows}, 0, is_stale=False))), PLAIN)
    assert same_likelihood(
        load(saved(tmp_path, workbook({"counts": [*ROWS, ["Total", "=SUM(B1:B36)"]]}))), PLAIN
    )


def test_outcomes_that_merge_when_bits_are_summed_over_are_no_repeats(tmp_path):
    entries = qiskit_entries(BASES)
    for entry in entries:
        parts = {key: (n // 9 if key[0] == "0" else n // 2, n) for key, n in entry["counts"].items()}
        entry["counts"] = {
            bit + key: n - part if bit == "1" else part for key, (part, n) in parts.items() for bit in "01"
        }
    idle = [["ZI", "00", 900], ["ZI", "01", 10], ["ZI", "10", 10], ["ZI", "11", 900]]
    for data in (load(entries), read(tmp_path, idle)):
        assert not data.rounds and not any(each.startswith(WARNING) for each in data.conventions)
    assert same_likelihood(load(entries), IN_BASES) and data.counts.tolist() == [910, 910]
