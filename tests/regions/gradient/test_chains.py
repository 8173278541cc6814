"""The gradient kernel against the dense likelihood, for every way in which a measurement is laid out."""

from concurrent.futures import CancelledError
from dataclasses import replace

import numpy as np
import pytest
from agreement import agrees
from count_files import random_state

from benchmarks.cases import ghz_case, higher_rank, problem_of, random_case, unknown_rate
from inregion.data.model import CountData, projectors
from inregion.measurement.pauli import PAULIS
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import Calibration, ReadoutMeasurement
from inregion.paper.simulation.measurements import measured, pauli_measurement
from inregion.regions.gradient import chains as gradient_chains
from inregion.regions.gradient.chains import CHAINS, GradientChains
from inregion.regions.gradient.stein import SteinControls
from inregion.regions.gradient.tempering import cooled_to_posterior
from inregion.regions.sampling.statistics import summarise
from inregion.regions.sampling.workers import Workers, working
from inregion.spaces.basis import state_of_factor
from inregion.spaces.random import complex_normal


def counted(measurement, setting):
    design = CountData(measurement, np.zeros(len(setting)), setting)
    return measured(np.random.default_rng(0), design, random_state(design.dimension, 1), 200)


def misread(*sizes):
    rng, design = np.random.default_rng(1), pauli_measurement(2)
    tables = [rng.integers(1, 9, (size, size)) + 80 * np.eye(size) for size in sizes]
    return counted(ReadoutMeasurement(design.measurement, Calibration(tables)), design.setting)


def photons(background):
    """Analysers in odd numbers, some left out and some repeated, for unequal times at two unknown rates."""
    rng = np.random.default_rng(2)
    factors = [projectors(complex_normal(rng, count, 2)) for count in (9, 8, 4)]
    index, scale = rng.integers(9 * 8 * 4, size=300), rng.uniform(0.5, 2, 300)
    return counted(ProductMeasurement(factors, index, scale, background), np.arange(300) % 2)


def parities():
    signs = np.tile([0.5, -0.5], 15)
    measurement = ProductMeasurement([PAULIS] * 2, np.arange(1, 16).repeat(2), signs, np.abs(signs))
    return counted(measurement, np.arange(15).repeat(2))


def repeated():
    """Every basis twice, the second time for longer."""
    design = pauli_measurement(2)
    twice = replace(
        design.measurement, index=np.tile(design.measurement.index, 2), scale=np.repeat([1.0, 3], 36)
    )
    return counted(twice, np.arange(72) // 4)


LAYOUTS = {
    "dense": lambda: random_case(3, 500),
    "dense, of higher rank": higher_rank,
    "dense, at an unknown rate": unknown_rate,
    "one qubit": lambda: ghz_case(1, 100, 0.2),
    "Pauli bases, with unseen outcomes": lambda: ghz_case(3, 100),
    "four qubits": lambda: counted(pauli_measurement(4).measurement, pauli_measurement(4).setting),
    "repeated bases": repeated,
    "photons": lambda: photons(None),
    "photons, with a background": lambda: photons(np.linspace(0, 1, 300)),
    "parities": parities,
    "joint readout": lambda: misread(4),
    "readout of each qubit": lambda: misread(2, 2),
}


def log_density(problem, beta, factor):
    """Up to a function of the factor's norm."""
    state, dimension = state_of_factor(factor), len(factor)
    offset = problem.offsets(state)
    gaussian = problem.prior_strength * offset @ problem.curvature @ offset / 2
    uniform = 2 * np.arange(dimension, 0, -1) @ np.log(factor.diagonal().real)
    return uniform - gaussian - beta * problem.drop(state)


@pytest.mark.parametrize("name", LAYOUTS)
def test_drops_and_forces_are_those_of_the_dense_likelihood(name):
    problem, rng = problem_of(LAYOUTS[name](), "gaussian", 50.0), np.random.default_rng(0)
    chains = GradientChains(problem, rng, Workers())
    chains.beta, chains.prior_strength, chains.step, chains.length = 0.3, problem.prior_strength, 1e-4, 1e-3
    draws = chains.pilot(1)
    assert chains.pipelines.rough_will_do
    assert draws.acceptance > 0.999  # so the forces in single precision conserve the energy too
    assert draws.drops == pytest.approx(problem.drop(state_of_factor(draws.factors)), rel=1e-10)

    factor, force = draws.factors[0], draws.forces[0].copy()
    np.fill_diagonal(force, force.diagonal().real / factor.diagonal().real)
    direction = np.tril(complex_normal(rng, *factor.shape), -1) + np.diag(rng.normal(size=len(factor)))
    direction -= factor * np.vdot(factor, direction).real / np.vdot(factor, factor).real
    ahead, behind = (log_density(problem, 0.3, factor + step * direction) for step in (1e-7, -1e-7))
    assert np.vdot(direction, force).real == pytest.approx((ahead - behind) / 2e-7, rel=1e-5, abs=1e-3)


def test_at_the_prior_the_purity_has_its_known_mean():
    chains = GradientChains(problem_of(ghz_case(2, 10)), np.random.default_rng(0), Workers()).cooled(0)
    states = state_of_factor(chains.pilot(2000).factors)
    found = summarise((np.abs(states) ** 2).sum(axis=(1, 2)).reshape(CHAINS, -1, 1))
    assert agrees(found.mean, 8 / 17, found.error)  # (D + K)/(D K + 1) for K = D
    assert not agrees(found.mean, 9 / 21, found.error)


@pytest.mark.parametrize("shots", [50, 10**11])
def test_control_variates_have_no_mean_in_either_precision(shots):
    problem = problem_of(ghz_case(2, shots, 0.1))
    chains = cooled_to_posterior(problem, np.random.default_rng(0), Workers())
    assert chains.pipelines.rough_will_do == (shots == 50)
    controls, draws = SteinControls(problem, chains.settle().factors), chains.pilot(1000)

    def have_no_mean(forces):
        found = summarise(controls(draws.factors, forces).reshape(CHAINS, 1000, -1))
        return agrees(found.mean, 0, found.error)

    assert have_no_mean(draws.forces)
    assert not have_no_mean(1.2 * draws.forces)


def test_work_stops_at_the_next_short_stretch(monkeypatch):
    monkeypatch.setattr(gradient_chains, "WORK_PER_CALL", 1)
    with working(2, False) as workers:
        stretches = GradientChains(problem_of(ghz_case(2, 10)), np.random.default_rng(0), workers).advance(
            0, 99
        )
        assert len(next(stretches).drops) == 1
    with pytest.raises(CancelledError):
        next(stretches)
