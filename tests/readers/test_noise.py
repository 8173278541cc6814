"""What the reader keeps about the noise: repeated rounds, and backgrounds that were counted."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

from benchmarks.coverage.designs import table_of
from benchmarks.coverage.states import lopsided, white
from inregion import InputError, load
from inregion.data.stored import data_from_dataset, data_to_dataset
from inregion.estimation.estimate import estimate

STATE = white(lopsided(2), 0.2)


def in_rounds(each, brightness=(1, 0.9, 0.6), state=STATE):
    table, rates = table_of(each, state)
    rng = np.random.default_rng(0)
    parts = [
        table.assign(run=at, counts=rng.poisson(2000 * one * rates)) for at, one in enumerate(brightness)
    ]
    return pd.concat(parts, ignore_index=True)


def warns(data):
    return any(each.startswith("Warning") for each in data.conventions)


@pytest.mark.parametrize("columns", [["projector", "run", "counts"], ["projector", "counts"]])
def test_rounds_of_projectors_get_their_own_rates_and_keep_the_ml_state(columns):
    table = in_rounds(4)
    data = load(table[columns])
    assert data.setting.tolist() == table["run"].tolist()
    assert not warns(data)
    assert estimate(data).state == pytest.approx(estimate(load(table, pool="run")).state, abs=1e-5)


@pytest.mark.parametrize(("brightness", "settings"), [((1, 1, 1), 1), ((1, 0.9, 0.6), 3)])
def test_an_unfinished_round_shares_the_rate_for_as_long_as_that_fits(brightness, settings):
    data = load(in_rounds(4, brightness)[:-6])
    assert (data.setting.max() + 1, warns(data)) == (settings, False)


def test_halves_of_a_measurement_are_no_rounds():
    table, rates = table_of(4, STATE)
    assert not load(table.assign(run=np.arange(16) // 8, counts=np.round(2000 * rates))).setting.any()


@pytest.mark.parametrize("named", [True, False])
def test_rounds_of_bases_are_added_up_and_keep_their_scatter(named):
    table = in_rounds(0)
    data = load(table if named else table.drop(columns="run"))
    by_basis = table["counts"].to_numpy().reshape(3, 9, 4).swapaxes(0, 1)
    assert data.counts.tolist() == by_basis.sum(axis=1).ravel().tolist()
    assert data.rounds.scatter.statistic == pytest.approx(sum(chi2_contingency(one)[0] for one in by_basis))
    assert data.rounds.scatter.freedom == 9 * 2 * 3


def test_rounds_of_a_subsystem_scatter_on_its_own_outcomes():
    assert load(in_rounds(0), qubits=[1]).rounds.scatter.freedom == 3 * 2 * 1


def test_no_scatter_is_made_up():
    table = in_rounds(0)
    assert load(table, pool="run").rounds is None
    assert load(table.rename(columns={"run": "herald"}), ignore="herald").rounds is None
    assert load(table.drop(columns="run", index=[3])).rounds is None  # which round lacks the row?


@pytest.mark.parametrize(
    ("stray", "times", "noise"),
    [([20, 23], [1, 1], 1), ([20, 20], [1, 1], 0), ([20, 23.5], [1, 1], 0), ([20, 40], [1, 2], 0)],
)
def test_whole_backgrounds_that_vary_are_taken_as_counted(stray, times, noise):
    table, rates = table_of(6, STATE)
    stray, times = np.tile(stray, 18), np.tile(times, 18)
    data = load(table.assign(counts=np.round(2000 * times * rates + stray), background=stray, time=times))
    assert data.background.variances.tolist() == (noise * stray).tolist()
    assert any("taken as counted" in each for each in data.conventions) == bool(noise)


def test_a_background_that_the_rounds_share_was_counted_once():
    data = load(in_rounds(4).assign(background=np.tile(np.arange(16), 3)))
    assert (data.background.variances == 3 * data.background.means).all()
    with pytest.raises(InputError, match="counted background"):
        load(data, qubits=[1, 0])


@pytest.mark.parametrize(
    "copy",
    [
        load,
        dataclasses.replace,
        lambda data: data.changed(source="a"),
        lambda data: data_from_dataset(data_to_dataset(data)),
    ],
)
def test_the_noise_survives(copy):
    rounds, counted = load(in_rounds(0)), load(in_rounds(4).assign(background=np.arange(48)))
    assert copy(rounds).rounds.scatter == rounds.rounds.scatter
    np.testing.assert_array_equal(
        *(dataclasses.astuple(each.background) for each in (copy(counted), counted))
    )


def test_other_counts_do_not_inherit_the_scatter():
    data = load(in_rounds(0))
    assert dataclasses.replace(data, counts=2 * data.counts).rounds is None
