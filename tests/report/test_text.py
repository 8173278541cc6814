"""Numbers rounded by their errors, and labels that stay text."""

from pathlib import PurePosixPath, PureWindowsPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion.report.labels import as_cell, file_names
from inregion.report.rounding import measured, measured_in_powers


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.97436, 0.00812, "0.9744 ± 0.0081"),
        (0.5, 0.00996, "0.500 ± 0.010"),
        (-0.0001, 0.031, "0.000 ± 0.031"),
        (123456.0, 4512.0, "123500 ± 4500"),
        (3.21e-19, 1.5e-20, "32.1e-20 ± 1.5e-20"),
        (0.95, None, "0.95"),
        (1.0, 1e-16, "1"),
        (None, None, "–"),
    ],
)
def test_numbers_show_two_digits_of_their_error(value, error, text):
    assert measured(value, error) == text


def test_small_figures_share_a_power_of_ten():
    assert measured_in_powers(1.8123e-11, 2.5e-13) == "(1.812 ± 0.025)e-11"


def test_plain_labels_name_their_own_folders():
    labels = ["0", "-0.5", "1e-3", "10 ns", "Phi+", "run_2"]
    assert list(file_names(labels).values()) == labels


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.sets(st.text(max_size=4)))
def test_folders_are_distinct_and_stay_inside(drawn):
    labels = {
        "",
        ".",
        "..",
        "../up",
        "/abs",
        "a\\b",
        "a",
        "A",
        "a.",
        "NUL",
        "Plots",
        "x" * 300,
        "x" * 301,
    } | drawn
    names = list(file_names(labels, ["plots"]).values())
    assert len({name.lower().rstrip(". ") for name in [*names, "plots"]}) == len(labels) + 1
    for name in names:
        assert PurePosixPath(name).parts == PureWindowsPath(name).parts == (name,)
        assert name[0] != "." and name != "NUL" and len(name.encode()) < 100


def test_cells_are_never_formulas_and_stay_distinct():
    marked = ["=1+1", "'=1+1", "+A1", "-XX", "@x", " =1", "\t1"]
    assert [as_cell(label) for label in marked] == [f"'{label}" for label in marked]
    plain = ["-0.5", "+3", "1e-3", "<b>", "../up", "a=b"]
    assert [as_cell(label) for label in plain] == plain
