"""The compiled code, apart from what it samples."""

import platform
import re

import numba
import numpy as np
import pytest

from benchmarks.cases import HARD_CASES, ghz_case, paper_case, problem_of, random_case
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import (
    SINGLE_PRECISION_COPIES,
    SINGLE_PRECISION_NORM,
    FactorChains,
)
from inregion.regions.hit_and_run.interior import pull_inside, surface_points
from inregion.regions.hit_and_run.kernels import factor_walk
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.regions.sampling import compiled
from inregion.regions.sampling.logarithm import log_ratio
from inregion.spaces.basis import state_of_factor


@numba.njit
def log_ratios(values, changes):
    return np.array([log_ratio(values[i], changes[i]) for i in range(len(values))])


@pytest.mark.parametrize(("real", "tolerance"), [(np.float32, 1e-6), (np.float64, 2e-15)])
def test_the_polynomial_logarithm_matches_numpy(real, tolerance):
    ratios = np.concatenate([np.geomspace(1e-12, 1e6, 5000), -np.geomspace(1e-12, 0.5, 5000)])
    values = (10 ** np.random.default_rng(0).uniform(-10, 10, len(ratios))).astype(real)
    changes = (values * ratios).astype(real)
    expected = np.log1p(changes.astype(np.longdouble) / values)
    np.testing.assert_allclose(log_ratios(values, changes), expected.astype(float), rtol=tolerance)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86 assembly")
def test_the_loop_of_logarithms_is_vectorised():
    chains = posterior_chains(problem_of(paper_case(2)), np.random.default_rng(0))
    rise = numba.njit(**compiled._OPTIONS)(factor_walk._rise.py_func)
    rise(chains.terms, chains.scratch, 0.5, 0.01, 1.0)
    assert re.search(r"\bv?divps\b", rise.inspect_asm(rise.signatures[0]))


@pytest.mark.parametrize(
    "data",
    [
        random_case(2, 4 * SINGLE_PRECISION_NORM, 1),  # about the most that single precision takes
        ghz_case(1, int(SINGLE_PRECISION_NORM)),  # ‖B‖ wanders most for a pure qubit
        ghz_case(4, int(SINGLE_PRECISION_COPIES / 3**4)),  # many kets that round alike
        random_case(4, 1e7, 1),
        paper_case(8),
        random_case(4, 3000, 1, 2000),  # in some blocks of terms, rates change too much for the series
        *(HARD_CASES[name]() for name in HARD_CASES if "GHZ" not in name),
    ],
)
def test_the_drop_that_the_kernel_tracks_is_the_true_one(data):
    problem = problem_of(data)
    records = posterior_chains(problem, np.random.default_rng(1)).advance(4000 // problem.dimension**2, 1)
    errors = problem.drop(state_of_factor(records.factors)) - records.drops
    assert np.sqrt((errors**2).mean()) < 0.02


def test_the_cache_folder_follows_the_processor_and_the_users_choice(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    here = compiled.cache_folder("float32")
    assert here.is_relative_to(tmp_path)
    assert here != compiled.cache_folder("float64")
    monkeypatch.setattr(numba.config, "CPU_NAME", "another processor")
    assert here != compiled.cache_folder("float32")
    monkeypatch.setattr(compiled, "_processor", lambda: "another node")
    assert here != compiled.cache_folder("float32")


def tripled(value):
    return 3 * value


DAMAGES = {
    "halved": lambda content: content[: len(content) // 2],
    "emptied": lambda content: b"",
    "a stretch zeroed": lambda content: content[:200] + bytes(100) + content[300:],
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_again_and_mended(monkeypatch, tmp_path, files, damage):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def comes_from_the_cache():
        kernel = compiled.entry_point.__wrapped__(tripled)  # as in a new process
        assert kernel(2) == 6
        return bool(kernel.stats.cache_hits)

    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]
    (path,) = tmp_path.rglob(files)
    path.write_bytes(DAMAGES[damage](path.read_bytes()))
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]


def test_the_papers_walk_refuses_a_start_outside_and_survives_a_corner():
    problem, rng = problem_of(paper_case(8)), np.random.default_rng(2)
    with pytest.raises(ValueError, match="outside the region"):
        EllipsoidChain(problem, 30, np.eye(8) / 8, rng)
    offsets, _ = EllipsoidChain(problem, 30, problem.ml_state, rng).advance(100, 1)
    assert np.abs(offsets).max() < 1e-9  # no line leaves this corner into the state space


@pytest.mark.parametrize("data", [paper_case(4), HARD_CASES["Bell state, 9 × 10⁸ copies"]()])
def test_interior_points_are_full_rank_states_inside_both_regions(data):
    problem, levels = problem_of(data), np.array([0.1, 10, 300])
    points = surface_points(problem, levels, np.random.default_rng(3))
    np.testing.assert_allclose(problem.gaussian_drop(points) / levels[:, None], 1, rtol=1e-4)
    assert np.linalg.eigvalsh(points).min() > -1e-12
    for drop in (problem.drop, problem.gaussian_drop):
        starts = pull_inside(drop, problem.ml_state, points.mean(axis=1), levels)
        assert np.all(drop(starts) < levels)
        assert np.linalg.eigvalsh(starts).min() > 0
    chains = FactorChains(
        problem,
        10,
        pull_inside(problem.drop, problem.ml_state, points[:, 0], levels)[1],
        np.random.default_rng(4),
    )
    assert problem.drop(state_of_factor(chains.warm_up().factors)).max() < 10.01
