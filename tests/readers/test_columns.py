"""A column that could matter is read, or refused by name with a remedy that works."""

import numpy as np
import pytest
from count_files import projector, random_state, read, same_likelihood, saved, table_text, words
from table_layouts import basis_counts, projector_counts

from inregion import InputError, load, load_series
from inregion.readers.counting.agreement import rates_agree, tables_agree
from inregion.readers.load import series_members
from inregion.readers.messages import WARNING

BASES = ["basis", "outcome", "count"]


def timed(name, unit=""):
    rng = np.random.default_rng(0)
    times = rng.choice([1, 5, 10], 36)
    names, counts, meant = projector_counts(rng, 2, times)
    cells = [f"{time}{unit}" for time in times]
    return [["projector", "counts", name], *zip(names, counts, cells, strict=True)], meant


def beside_projectors(name, cells):
    names, counts, meant = projector_counts(np.random.default_rng(0), 2)
    cells = cells(np.array(counts)) if callable(cells) else cells
    return [["projector", "counts", name], *zip(names, counts, cells, strict=True)], meant


def repeated(name, labels, same, shots=400):
    """The rows of one measurement for each label, and the counts of each."""
    rng = np.random.default_rng(0)
    parts = {
        label: basis_counts(rng, 2, shots * (1 + index), random_state(4, 0 if same else index))
        for index, label in enumerate(labels)
    }
    rows = [[*row, label] for label, (part, _) in parts.items() for row in part if row[2]]
    return [[*BASES, name], *rows], {label: data for label, (_, data) in parts.items()}


def total(parts):
    first = next(iter(parts.values()))
    return first.changed(counts=sum(data.counts for data in parts.values()))


def warns(data):
    return any(sentence.startswith(WARNING) for sentence in data.conventions)


@pytest.mark.parametrize(("name", "unit"), [("Messzeit", ""), ("durée", " s"), ("T", "ms")])
def test_an_unknown_time_is_refused_until_it_is_named(tmp_path, name, unit):
    rows, meant = timed(name, unit)
    with pytest.raises(InputError, match=rf"line \d+: .*columns='time={name}'"):
        read(tmp_path, rows)
    assert same_likelihood(read(tmp_path, rows, columns={"time": name}), meant)
    assert not same_likelihood(read(tmp_path, rows, ignore=name), meant)


@pytest.mark.parametrize(
    "spell", [lambda time: 1.7e9 + time, lambda time: f"2024-05-01T12:{time // 60:02}:{time % 60:02}"]
)
def test_a_start_and_a_stop_are_an_exposure(tmp_path, spell):
    (header, *rows), _ = timed("time")
    stamped = [
        [name, count, spell(20 * at), spell(20 * at + int(time))]
        for at, (name, count, time) in enumerate(rows)
    ]
    with pytest.raises(InputError, match="add their difference"):
        read(tmp_path, [[*header[:2], "t_start", "t_end"], *stamped])
    equal = [[*row[:3], spell(20 * at + 5)] for at, row in enumerate(stamped)]
    assert len(read(tmp_path, [[*header[:2], "t_start", "t_end"], *equal]).counts) == 36


def test_times_are_found_in_a_dict_and_suspected_in_a_remark(tmp_path):
    (_, *rows), meant = timed("time")
    assert same_likelihood(load({name: {"counts": n, "time": time} for name, n, time in rows}), meant)
    beside = {"counts": {name: n for name, n, _ in rows}, "times": {name: time for name, _, time in rows}}
    assert same_likelihood(load(beside), meant)
    with pytest.raises(InputError, match="'note' may bear"):
        read(tmp_path, [["state", "N", "note"], *([name, n, f"for {time} s"] for name, n, time in rows)])
    with pytest.raises(InputError, match="scaled to one time"):
        read(tmp_path, [["state", "counts per 10 s", "time"], *rows])


def test_singles_are_not_offered_as_a_time(tmp_path):
    name = "singles of the detector behind the second polariser"
    rows, meant = beside_projectors(name, [5000, 5130, 4907] * 12)
    with pytest.raises(InputError, match=rf"^(?!.*time=).*need no correction.*--ignore '{name}'"):
        read(tmp_path, rows)
    assert same_likelihood(read(tmp_path, rows, ignore=[name]), meant)


def test_a_clock_is_refused_unless_named_or_ignored(tmp_path):
    rows, meant = beside_projectors("time", 12.5 * np.arange(1, 37))
    with pytest.raises(InputError, match="'time' rises row by row"):
        read(tmp_path, rows)
    assert same_likelihood(read(tmp_path, rows, ignore="time"), meant)
    assert not same_likelihood(read(tmp_path, rows, columns="time=time"), meant)


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Lfd", range(36)),
        ("remark", ["ok", "", "realigned"] * 12),
        ("when", [f"12:{minute:02}:00" for minute in range(36)]),
        ("timestamp", 1.7e9 + 11 * np.arange(36)),
        ("err", lambda counts: np.sqrt(counts).round(1)),
        ("share", lambda counts: (counts / counts.sum()).round(4)),
        ("gain", [12] * 36),
    ],
)
def test_a_column_that_cannot_be_an_exposure_is_named_as_unused(tmp_path, name, cells):
    rows, meant = beside_projectors(name, cells)
    data = read(tmp_path, rows)
    assert same_likelihood(data, meant)
    assert f"Not used: the column '{name}'." in data.conventions


def test_a_background_enters_the_effects_at_the_rate_of_the_source(tmp_path):
    state, names, times = random_state(4, 0), words("HVDR", 2), np.resize([1, 3, 2], 16)
    background = np.linspace(5, 80, 16)
    counts = 700 * times * np.array([np.trace(state @ projector(name)).real for name in names]) + background
    for header, cells in (("accidentals", background), ("background (Hz)", background / times)):
        data = read(
            tmp_path, [["state", "counts", "time", header], *zip(names, counts, times, cells, strict=True)]
        )
        assert data.probabilities(state) == pytest.approx(counts / counts.sum(), rel=1e-8)


def test_a_constant_that_may_be_a_background_is_not_dropped(tmp_path):
    with pytest.raises(InputError, match="background=dark"):
        read(tmp_path, beside_projectors("dark", [7] * 36)[0])


def test_the_outcomes_of_a_basis_may_have_times_of_their_own(tmp_path):
    rows, meant = basis_counts(np.random.default_rng(0), 2)
    times = np.resize([1, 4, 2], 36)
    rows = [[*BASES, "time"], *([*row, time] for row, time in zip(rows, times, strict=True))]
    weighted = load((meant.effects * times[:, None, None], meant.counts, meant.setting))
    assert same_likelihood(read(tmp_path, rows), weighted)
    with pytest.raises(InputError, match="some outcomes are not listed"):
        read(tmp_path, rows[:-1])


@pytest.mark.parametrize("shots", [8, 400])
@pytest.mark.parametrize(("name", "labels"), [("day", ["Mon", "Tue"]), ("w", [3, 7.5]), ("time", [1, 2, 3])])
def test_groups_that_agree_are_added_up(tmp_path, name, labels, shots):
    rows, parts = repeated(name, labels, same=True, shots=shots)
    data = read(tmp_path, rows)
    assert same_likelihood(data, total(parts)) and len(data.counts) == 36 and not warns(data)


@pytest.mark.parametrize(("name", "labels"), [("sample", ["A", "D"]), ("x", ["1.50", "2"]), ("time", "12")])
def test_groups_that_disagree_are_refused_with_both_remedies(tmp_path, name, labels):
    rows, parts = repeated(name, labels, same=False)
    with pytest.raises(InputError, match=rf"line 38: .*by='{name}' \(--by {name}\).*--pool {name}"):
        read(tmp_path, rows)
    assert same_likelihood(read(tmp_path, rows, pool=name), total(parts))
    series = load_series(saved(tmp_path, table_text(rows)), by=name)
    assert list(series) == list(labels)
    assert all(same_likelihood(series[label], parts[label]) for label in labels)


def test_runs_always_add_up_but_warn_if_they_disagree(tmp_path):
    for same in (True, False):
        rows, parts = repeated("Run No.", [1, 2], same)
        for table in (rows, [row[:3] for row in rows]):
            data = read(tmp_path, table)
            assert same_likelihood(data, total(parts)) and warns(data) != same


def test_an_index_does_not_hide_two_states(tmp_path):
    for same in (True, False):
        rows, _ = repeated("", [1, 2], same)
        rows = [["no", *BASES], *([index, *row[:3]] for index, row in enumerate(rows[1:]))]
        if same:
            read(tmp_path, rows)
        else:
            with pytest.raises(InputError, match="differ in 'no'"):
                read(tmp_path, rows)


def test_runs_of_projectors_may_differ_in_brightness_but_not_in_state(tmp_path):
    names, counts, _ = projector_counts(np.random.default_rng(0), 2)
    dimmer = np.random.default_rng(1).binomial(counts, 0.25)
    for second, agrees in ((dimmer, True), (dimmer[::-1], False)):
        rows = [
            ["state", "counts", "day"],
            *zip(names * 2, [*(counts - dimmer), *second], "a" * 36 + "b" * 36, strict=True),
        ]
        if agrees:
            assert len(read(tmp_path, rows).counts) == 72
        else:
            with pytest.raises(InputError, match="'day' disagree"):
                read(tmp_path, rows)


def test_single_shots_of_two_states_are_told_apart(tmp_path):
    for same in (True, False):
        rows, parts = repeated("delay", [0, 5], same, shots=400)
        shots = [[basis, outcome, delay] for basis, outcome, count, delay in rows[1:] for _ in range(count)]
        rows = [["basis", "outcome", "delay"], *shots]
        if same:
            assert same_likelihood(read(tmp_path, rows), total(parts))
        else:
            with pytest.raises(InputError, match="'delay' disagree"):
                read(tmp_path, rows)


@pytest.mark.parametrize("name", ["prep", "Input state", "prepared"])
def test_process_tomography_is_refused_even_if_its_outputs_agree(tmp_path, name):
    rows, parts = repeated(name, "HD", same=True)
    with pytest.raises(InputError, match="process tomography"):
        read(tmp_path, rows)
    assert same_likelihood(load_series(saved(tmp_path, table_text(rows)), by=name)["D"], parts["D"])


def test_a_bad_member_loses_no_other(tmp_path):
    rows, parts = repeated("delay", ["../up", "=1+1", "<b>"], same=False)
    rows[40][2] = "n/a"
    path = saved(tmp_path, table_text(rows))
    members = series_members(path, "delay")
    assert "state '=1+1': line 41: 'n/a' is not a number" in str(members["=1+1"])
    assert all(same_likelihood(members[label], parts[label]) for label in ("../up", "<b>"))
    with pytest.raises(InputError, match="line 41"):
        load_series(path, by="delay")


def test_names_in_an_unknown_code_page_stay_apart(tmp_path):
    rows, _ = repeated("Größe", ["ä", "ö"], same=False)
    assert len(load_series(saved(tmp_path, table_text(rows).encode("cp1252")), by="Größe")) == 2


def test_projectors_that_are_pooled_keep_their_times(tmp_path):
    rows, meant = timed("time")
    assert same_likelihood(
        read(tmp_path, rows + rows[1:], pool="time"), meant.changed(counts=2 * meant.counts)
    )


def test_a_blank_label_is_not_taken_for_a_state(tmp_path):
    rows, _ = repeated("delay", [1, 2], same=False)
    rows[5][3] = ""
    with pytest.raises(InputError, match="line 6: 'delay' names no state"):
        load_series(saved(tmp_path, table_text(rows)), by="delay")


@pytest.mark.parametrize("shots", [3, 30, 3000])
def test_the_tests_of_agreement_seldom_raise_a_false_alarm(shots):
    """At their level, three alarms in 200 have a chance of 1 in 700,000; at a level of 5%, of 99.8%."""
    rng = np.random.default_rng(shots)
    table, group, outcome = np.indices((9, 3, 4)).reshape(3, -1)
    cell, ones = 4 * table + outcome, np.ones(108)

    def verdicts(chances):
        counts = rng.poisson(shots * (1 + group) * chances).astype(float)
        return tables_agree(counts, table, group, cell), rates_agree(counts, ones, 0 * ones, group, cell)

    chances = rng.dirichlet([0.5] * 4, 9).ravel()
    assert (np.sum([verdicts(chances[cell]) for _ in range(200)], axis=0) >= 198).all()
    assert verdicts(chances[(cell + group) % 36] * 3) == (False, False)
