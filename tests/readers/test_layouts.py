"""Random experiments, written in each layout and shuffled, give their own likelihood back."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from count_files import same_likelihood, saved, table_text
from hypothesis import given, settings
from hypothesis import strategies as st
from table_layouts import LAYOUTS, one_of, parties

from inregion import InputError, load
from inregion.measurement.product import ProductMeasurement
from inregion.readers.tables.cells import letters

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=10)
GENERATORS = st.integers(0, 2**32).map(np.random.default_rng)
each_layout = pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)


@each_layout
@SEEDED
@given(rng=GENERATORS)
def test_shuffled_rows_and_columns(tmp_path_factory, layout, rng):
    written = layout(rng)
    separator = one_of(rng, ",", ";", "\t", " | ")
    text = table_text(written.shuffled(rng), separator, one_of(rng, "\n", "\r\n"))
    if separator != "," and rng.random() < 0.5:
        text = text.replace(".", ",")
    content = text.encode(one_of(rng, "utf-8", "utf-8-sig", "utf-16", "cp1252"))
    data = load(saved(tmp_path_factory.getbasetemp(), content))
    assert same_likelihood(data, written.meant)
    assert isinstance(data.measurement, ProductMeasurement)


def test_the_comparison_sees_a_wrong_sign_of_y():
    data = parties(np.random.default_rng(0)).meant
    assert not same_likelihood(load((data.effects.conj(), data.counts, data.setting)), data)


@each_layout
@settings(SEEDED, max_examples=3)
@given(rng=GENERATORS)
def test_a_data_frame_reads_as_its_file(tmp_path_factory, layout, rng):
    written = layout(rng)
    path = saved(tmp_path_factory.getbasetemp(), table_text([written.header, *written.rows]))
    assert same_likelihood(load(pd.read_csv(path)), written.meant)


@each_layout
@SEEDED
@given(rng=GENERATORS)
def test_an_unknown_column_changes_nothing_or_is_refused(tmp_path_factory, layout, rng):
    written = layout(rng)
    size = len(written.rows)
    cells = one_of(
        rng,
        rng.uniform(0.5, 9, size).round(2),
        rng.integers(0, 2, size),
        rng.integers(-5, 500, size),
        np.arange(size),
        rng.choice(["ok", "again", "", "-"], size),
        rng.choice(list("ABD"), size),
    )
    written.header = [*written.header, one_of(rng, "gain", "Kanal", "note", "w", "T2")]
    written.rows = [[*row, cell] for row, cell in zip(written.rows, cells, strict=True)]
    with suppress(InputError):
        data = load(saved(tmp_path_factory.getbasetemp(), table_text(written.shuffled(rng))))
        assert same_likelihood(data, written.meant)


@each_layout
@settings(SEEDED, max_examples=5)
@given(rng=GENERATORS)
def test_blanking_repeated_labels_changes_nothing_or_is_refused(tmp_path_factory, layout, rng):
    written = layout(rng)
    header, *rows = one_of(rng, [written.header, *written.rows], written.shuffled(rng))
    lettered = [at for at in range(len(header)) if all(letters(str(row[at])) for row in rows)]
    blanked, mark = one_of(rng, lettered, lettered[:1]), one_of(rng, "", "", "same")
    rows = [
        [mark if at in blanked and above and cell == above[at] else cell for at, cell in enumerate(row)]
        for above, row in zip([None, *rows], rows, strict=False)
    ]
    path = saved(tmp_path_factory.getbasetemp(), table_text([header, *rows], one_of(rng, ",", "\t")))
    with suppress(InputError):
        assert same_likelihood(load(path, ignore=one_of(rng, None, "*")), written.meant)


@each_layout
@settings(SEEDED, max_examples=3)
@given(rng=GENERATORS)
def test_ignoring_all_other_columns_changes_nothing(tmp_path_factory, layout, rng):
    written = layout(rng)
    path = saved(tmp_path_factory.getbasetemp(), table_text(written.shuffled(rng)))
    assert same_likelihood(load(path, ignore="*"), written.meant)
