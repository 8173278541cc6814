"""The lines of the factor walk: that they reach everywhere, and that pairing pays."""

import numpy as np
import pytest

from benchmarks.cases import ghz_case, problem_of
from inregion.regions.hit_and_run import factor_chains
from inregion.regions.hit_and_run.controls import in_chart
from inregion.regions.hit_and_run.interior import pull_inside
from inregion.regions.hit_and_run.kernels.factor_walk import ALONE
from inregion.regions.hit_and_run.lines import schedule
from inregion.regions.sampling.statistics import summarise


@pytest.mark.parametrize("dimension", [2, 3, 8, 32])
def test_a_sweep_moves_every_real_coordinate_alone(dimension):
    moves = schedule(dimension)
    alone = np.unique(moves[moves[:, 3] == ALONE], axis=0)
    assert len(alone) == dimension**2
    assert np.all(alone[:, 1] + alone[:, 2] <= alone[:, 0])  # below the diagonal, or real and on it


def test_paired_moves_cross_the_range_of_a_small_diagonal_entry_in_a_few_sweeps(monkeypatch):
    problem, level = problem_of(ghz_case(3, 300, 0.02)), np.array([40.0])
    start = pull_inside(problem.drop, problem.ml_state, problem.ml_state, level)[0]

    def sweeps_for_a_sample():
        chains = factor_chains.FactorChains(problem, level[0], start, np.random.default_rng(0))
        chains.warm_up()
        entries = in_chart(chains.advance(1000, 1).factors)[..., 3, 3].real
        return entries.size / summarise(entries[..., None]).effective_samples[0]

    paired = sweeps_for_a_sample()
    monkeypatch.setattr(factor_chains, "directions", lambda moves, _: np.tile([1.0, 0.0], (len(moves), 1)))
    assert paired < sweeps_for_a_sample() / 2
