"""Tables as people save them give the clean result, or a message with the line."""

import openpyxl
import pytest
from count_files import (
    basis_arrays,
    basis_rows,
    projector_arrays,
    projector_rows,
    same_likelihood,
    saved,
    table_text,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion import InputError, load, load_series

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
QUBIT = "H,10\nV,20\nD,30\nA,40\nR,50\nL,60\n"


@st.composite
def tables(draw):
    """The header and rows of a table in any layout, and the data that they mean."""
    qubits, layout = draw(st.integers(1, 3)), draw(st.sampled_from(["projector", "long", "wide"]))
    rows = projector_rows(min(qubits, 2)) if layout == "projector" else basis_rows(qubits)
    fraction = draw(st.sampled_from([0, 0.25]))
    rows = [[*row[:-1], row[-1] + fraction] for row in rows]
    if layout == "projector":
        return (
            draw(st.sampled_from([["projector", "counts"], ["states", "N"], None])),
            rows,
            projector_arrays(rows),
        )
    data = basis_arrays(rows)
    if draw(st.booleans()):
        rows = [[basis, int(outcome), count] for basis, outcome, count in rows]
    if layout == "long":
        return draw(st.sampled_from([["basis", "outcome", "count"], None])), rows, data
    groups = [rows[start : start + 2**qubits] for start in range(0, len(rows), 2**qubits)]
    wide = [[group[0][0], *(row[2] for row in group)] for group in groups]
    return ["basis", *(row[1] for row in groups[0])], wide, data


@st.composite
def rearranged(draw):
    header, rows, data = draw(tables())
    order = draw(st.permutations(range(len(rows[0]))))
    rows = [[row[column] for column in order] for row in [header, *draw(st.permutations(rows))] if row]
    rows.insert(draw(st.integers(0, len(rows))), [""] * draw(st.integers(1, len(order))))
    return [["Mesure du 3 février"], [""]] * draw(st.booleans()) + rows, data


@SEEDED
@given(
    table=rearranged(),
    separator=st.sampled_from([",", ";", "\t", " ", ", ", " ; ", " | "]),
    end=st.sampled_from(["\n", "\r\n", "\r", " \n"]),
    encoding=st.sampled_from(ENCODINGS),
    case=st.sampled_from([str, str.lower, str.upper]),
    decimal_comma=st.booleans(),
)
def test_text_as_people_save_it(tmp_path_factory, table, separator, end, encoding, case, decimal_comma):
    rows, expected = table
    text = case(table_text(rows, separator, end))
    if decimal_comma and "," not in separator:
        text = text.replace(".", ",")
    assert same_likelihood(load(saved(tmp_path_factory.getbasetemp(), text.encode(encoding))), expected)


def workbook(folder, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(folder / "counts")
    return folder / "counts"


@settings(SEEDED, max_examples=20)
@given(table=rearranged(), margin=st.integers(0, 2))
def test_workbooks(tmp_path_factory, table, margin):
    rows, expected = table
    path = workbook(tmp_path_factory.getbasetemp(), [["notes"]], [[None] * margin + row for row in rows])
    assert same_likelihood(load(path), expected)


def test_a_number_in_a_workbook_is_never_ambiguous(tmp_path):
    assert load(workbook(tmp_path, [[letter, 1.234] for letter in "HVDR"])).counts.tolist() == [1.234] * 4


def test_csv_lines_in_one_column_of_a_workbook(tmp_path):
    assert load(workbook(tmp_path, [[line] for line in QUBIT.split()])).copies == 210


def test_two_sheets_of_counts_are_a_series(tmp_path):
    path = workbook(tmp_path, projector_rows(), [["notes"]], basis_rows())
    with pytest.raises(InputError, match=r"sheets 'Sheet1', 'Sheet3'.*--series"):
        load(path)
    assert same_likelihood(load_series(path)["Sheet3"], basis_arrays(basis_rows()))


def test_a_formatted_cell_far_from_the_table_is_no_part_of_it(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path, projector_rows()).open("rb"))
    book.worksheets[1].cell(70_000, 9000).number_format = "0.0"
    book.save(tmp_path / "counts")
    assert same_likelihood(load(tmp_path / "counts"), projector_arrays(projector_rows()))


@pytest.mark.parametrize("second", ["-,-,-", "---,:--,--:", ",events,(s)"])
def test_units_or_a_rule_under_the_header(tmp_path, second):
    data = load(saved(tmp_path, f"state,counts,time\n{second}\nH,5,1\nV,6,2\n"))
    assert data.counts.tolist() == [5, 6] and data.effects[0, 0, 0] == pytest.approx(0.5)


def test_circular_minus_conjugates_and_is_stated(tmp_path):
    path = saved(tmp_path, table_text(projector_rows()))
    plus, minus = load(path), load(path, circular="minus")
    assert minus.effects == pytest.approx(plus.effects.conj())
    assert not same_likelihood(plus, minus)
    assert any(sentence.startswith("R is (H − iV)") for sentence in minus.conventions)
    with pytest.raises(InputError, match="leave the option out"):
        load(saved(tmp_path, table_text(basis_rows())), circular="minus")


def test_omitted_outcomes_stay_in_the_model_and_repeats_add_up(tmp_path):
    rows = basis_rows()
    data = load(saved(tmp_path, table_text([*rows[1:], rows[1]])))
    rows[0][2], rows[1][2] = 0, 2 * rows[1][2]
    assert len(data.counts) == 36
    assert same_likelihood(data, basis_arrays(rows))


@pytest.mark.parametrize(
    ("first", "second", "values"),
    [
        ("1,234", "0,5", [1.234, 0.5]),
        ("1.234", "12,5", [1234, 12.5]),
        ("1,234", "1,234,567", [1234, 1234567]),
        ("1\u202f234", "1'234.5", [1234, 1234.5]),
        ("1,2E+03", "+7", [1200, 7]),
    ],
)
def test_other_cells_settle_what_a_mark_means(tmp_path, first, second, values):
    assert load(saved(tmp_path, f"H;{first}\nV;{second}\nD;3\nR;4\n")).counts[:2].tolist() == values


def test_spare_columns_are_named_and_a_total_is_skipped(tmp_path):
    rows = [
        ["run", "state", "time (s)", "counts"],
        *([7, letter, 10, 5] for letter in "HVDR"),
        ["Total", "", "", 20],
    ]
    data = load(saved(tmp_path, table_text(rows)))
    assert data.copies == 20
    assert "Not used: the column 'run'." in data.conventions


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (QUBIT.replace("30", "-30"), "line 3: the count -30 is negative"),
        (QUBIT.replace("30", ""), "line 3: a number is missing"),
        (QUBIT.replace("30", "nan"), "line 3: 'nan' is not a number"),
        (QUBIT.replace("30", "1e999"), "line 3: a number is infinite"),
        (QUBIT.replace("30", "10³"), "line 3: '10³' is not a number"),
        (QUBIT.replace("30", "1.234"), "line 3: '1.234' is ambiguous.*write 1234 or 1.2340"),
        (QUBIT.replace("30", "1,234"), "line 3: '234' stands in a column of its own"),
        (QUBIT.replace("30", "1\xa0234").encode("cp1252"), "line 3: .*code page"),
        (QUBIT.replace("D,", '"D,'), "line 3: a quotation mark is not closed"),
        (QUBIT.replace("D,", "DD,"), "line 3: mixed dimensions"),
        (QUBIT.replace("D,", "X,"), "line 3: 'X' is not a projector"),
        # Faults in the first and last rows must not pass for a title or a remark.
        (QUBIT.replace("10", "ten"), "line 1: 'ten' is not a number"),
        (QUBIT.replace("H,", "Q,"), "line 1: 'Q' is not a projector"),
        (QUBIT.replace("H,", "H;"), "line 1: 'H;10' is not a projector"),
        (QUBIT.replace("L,60", "L"), "line 6: a number is missing"),
        (QUBIT.replace(",", ",H,"), "line 1: the columns 'column 1', 'column 2' hold letters"),
        ("Alice,Bob,counts\nH,H,n/a\nH,V,5\nV,H,6\nV,V,7\n", "line 2: 'n/a' is not a number"),
        ("shot,basis,outcome\n1,XX.,00\n2,XX,01\n3,XX,01\n", "line 2: 'XX.' is not a basis"),
        ("H,5\n#N/A,6\nV,7\n", "line 2: '#N/A' is not a projector"),
        ("pauli,mean,shots\nX,0.2,9\nY,(0.6),9\n", "line 3: .*may be negative"),
        (QUBIT.replace(",", ",1,"), "line 1: 2 columns could hold the counts"),
        ("state,counts,note\nH,1,234,good\nV,5,good\n", "line 2: 'good' stands in a column of its own"),
        ("state,counts,time\nH,5,1\nV,5,0\n", "line 3: 'time' is taken for the time.*not positive"),
        ("state,rate (Hz)\n" + QUBIT, "line 1: .*does not sound like counts"),
        ("state,counts\n", "line 1: no counts were found"),
        ("H,0\nV,0\nD,0\nR,0\n", "there are no counts at all"),
        ("\n \n", "the file is empty"),
        ("XX,00,5\nXX,01,5\nXX,2,7\n", "line 3: '2' is not an outcome"),
        ("XX,0,5\nXX,1,7\n", "line 1: every outcome is a single bit"),
        ("XX,5,6,7,8\n", "line 1: no outcomes were found"),
        ("H" * 5000 + ",1\n", "line 1: .*limit of 1 to 8"),
        ("XYZXYZXYZ,000000000,7\n", "line 1: 9 qubits are outside the limit"),
        ("H,1\n" * (2**23 + 1), "the table exceeds the limit"),
    ],
    ids=lambda value: repr(value[:40]),
)
def test_faults_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"counts: {message}"):
        load(saved(tmp_path, text))


def test_the_shots_of_a_table_that_is_not_filled_in_are_no_counts(tmp_path):
    plan = "round,basis,shots,0,1,10,11\n1,XX,400,{0}\n1,ZZ,380,{0}\n"
    assert load(saved(tmp_path, plan.format("190,1,2,187"))).copies == 760
    for cells in (",,,", "?,?,?,?"):
        with pytest.raises(InputError, match="hold no numbers; fill in the counts"):
            load(saved(tmp_path, plan.format(cells)))
