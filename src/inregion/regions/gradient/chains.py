"""Several chains of Hamiltonian Monte Carlo on prior × L^β, tuned as they cool from the prior."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtri

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.gradient.kernels.hamiltonian import Target, Tuning, trajectories
from inregion.regions.gradient.pipeline import pipelines
from inregion.regions.sampling.compiled import entry_point
from inregion.regions.sampling.workers import Workers
from inregion.spaces.random import random_states

CHAINS = 4
ACCEPTANCE = 0.87
STEP_ROUND, SCALE_ROUND = 3, 10  # trajectories of each chain between two tunings of the step; the scales
LAST_ROUND, MOST_STEP_ROUNDS = 24, 12
TRAVEL = 1.7  # the length of a trajectory, in standard deviations of the wider directions
FEWEST_PAIRS, MOST_PAIRS = 2, 256
WORK_PER_CALL = 2**33  # the kernel cannot be interrupted, so it gets stretches of a fraction of a second
ENTRIES_PER_CALL = 2**16  # matrix elements of the draws of one call


@dataclass(frozen=True)
class Draws:
    """In the eigenbasis of ρ_ML."""

    factors: Array  # (..., D, D), lower triangular, of about unit norm
    forces: Array  # (..., D, D): ∂ log density/∂ Re B + i ∂/∂ Im B, and by log B on the diagonal
    drops: Array  # (...), Δ
    acceptance: float  # the mean chance


class GradientChains:
    """They start as independent draws of the uniform prior. `cooled` gives the chains of another β."""

    def __init__(self, problem: Problem, rng: np.random.Generator, workers: Workers) -> None:
        self.problem, self.pipelines, self.workers = problem, pipelines(problem), workers
        self.kernel = entry_point(trajectories, "gradient")
        self.beta, self.prior_strength, self.rngs = 0.0, 0.0, _offspring(rng)
        dimension = problem.dimension
        self.factors = np.linalg.cholesky(random_states(rng, CHAINS, dimension))
        self.scales = np.tri(dimension, k=-1) / (np.sqrt(2) * dimension)
        self.scales += np.diag(0.5 / np.sqrt(dimension - np.arange(dimension)))
        self.step, self.length = 1 / np.sqrt(dimension), TRAVEL
        self.gradients = np.zeros(CHAINS, int)
        next(self.advance(0, 1))  # any compilation happens in this thread, where Ctrl-C can reach it

    @property
    def pairs(self) -> float:
        return float(np.clip(self.length / (2 * self.step), FEWEST_PAIRS, MOST_PAIRS))

    @property
    def steps_per_trajectory(self) -> int:
        """A gradient counts as D steps, which is about what it costs beside a step of hit-and-run."""
        return round(2 * self.pairs * self.problem.dimension)

    def cooled(self, beta: float, prior_strength: float | None = None) -> "GradientChains":
        """New chains that start where these are, warmed up for a target that is not far from this one."""
        chains = copy(self)
        chains.beta, chains.rngs = float(beta), _offspring(self.rngs[0])
        chains.prior_strength = self.prior_strength if prior_strength is None else float(prior_strength)
        chains.factors, chains.gradients = self.factors.copy(), np.zeros(CHAINS, int)
        chains._tune_step()
        chains._tune_scales(chains.pilot(SCALE_ROUND))
        chains._tune_step()
        return chains

    def settle(self) -> Draws:
        """The last of the warm-up, after which draws may be kept."""
        draws = self.pilot(LAST_ROUND)
        self._correct_step(draws.acceptance)
        self._tune_length(draws)
        return draws

    def advance(self, chain: int, count: int, per_draw: int = 1) -> Iterator[Draws]:
        """`count` draws of one chain, a few at a time. Different chains may run in different threads."""
        dimension = self.problem.dimension
        stiffness = max(self.beta + self.prior_strength, 0) * self.problem.data.copies / dimension
        target = Target(self.beta, self.prior_strength, stiffness, self.pipelines.rough_will_do)
        tuning = Tuning(_packed(self.scales * _free_parts(dimension)), float(self.step), self.pairs)
        affordable = WORK_PER_CALL // (2 * self.pairs * per_draw * self.pipelines.work)
        stretch = int(max(1, min(affordable, ENTRIES_PER_CALL // dimension**2)))
        factor = _packed(self.factors[chain])
        for done in range(0, count, stretch):
            drops = np.empty(min(stretch, count - done))
            factors, forces = np.empty((2, len(drops), *factor.shape))
            accepted, gradients = self.kernel(
                *(self.pipelines.exact, self.pipelines.rough, target, tuning, self.rngs[chain], per_draw),
                *(factor, factors, forces, drops),
            )
            self.factors[chain] = _unpacked(factor)
            self.gradients[chain] += gradients
            self.workers.report(gradients * dimension)
            yield Draws(_unpacked(factors), _unpacked(forces), drops, accepted / (len(drops) * per_draw))

    def pilot(self, count: int) -> Draws:
        """`count` draws of each chain, one chain after the other."""
        chains = self.workers.map(lambda chain: list(self.advance(chain, count)), range(CHAINS))
        parts = [part for chain in chains for part in chain]
        return Draws(
            np.concatenate([part.factors for part in parts]),
            np.concatenate([part.forces for part in parts]),
            np.concatenate([part.drops for part in parts]),
            sum(part.acceptance * len(part.drops) for part in parts) / (CHAINS * count),
        )

    def _tune_step(self) -> None:
        for _ in range(MOST_STEP_ROUNDS):
            if 0.8 < self._correct_step(self.pilot(STEP_ROUND).acceptance) < 1.25:
                break

    def _correct_step(self, acceptance: float) -> float:
        """The chance is 2Φ(−σ/2), and the energy's error σ grows at least as the square of the step."""
        change = float(np.cbrt(ndtri(ACCEPTANCE / 2) / ndtri(np.clip(acceptance, 1e-3, 0.97) / 2)))
        self.step *= change
        return change

    def _tune_scales(self, draws: Draws) -> None:
        """(var x/var force)^¼ suits a coordinate whose marginal is wider than its conditionals."""
        self._correct_step(draws.acceptance)
        dimension = self.problem.dimension
        free, parts = np.tri(dimension, dtype=bool), 2 - np.eye(dimension)
        forces = draws.forces.real + 1j * draws.forces.imag * np.tri(dimension, k=-1)
        spreads, pushes = (each.var(axis=0) / parts + 1e-300 for each in (_coordinates(draws), forces))
        old = np.where(free, self.scales, 1)
        self.scales = old * np.exp(_shrunk(np.log(spreads / pushes) / 4 - np.log(old))) * free
        # The energy's error goes with the fourth powers of the frequencies.
        before, after = (np.sum((each**2 * pushes)[free] ** 2) for each in (old, self.scales))
        self.step *= (before / after) ** 0.25
        self._tune_length(draws)

    def _tune_length(self, draws: Draws) -> None:
        """Long enough for the wide directions, even if they lie askew: √(tr Σ²/tr Σ) of the covariance Σ."""
        free = np.tri(self.problem.dimension, dtype=bool)
        scaled = np.ascontiguousarray(_coordinates(draws)[:, free] / self.scales[free]).view(float)
        a, b, c, d = scaled.reshape(CHAINS, -1, scaled.shape[1])
        # Differences of independent chains have the covariance 2Σ, whatever the mean.
        pairs = ((a - b, c - d), (a - c, b - d), (a - d, b - c))
        squares = np.mean([(first @ second.T) ** 2 for first, second in pairs]) / 4
        self.length = TRAVEL * np.sqrt(squares / (np.mean(np.square(pairs).sum(axis=-1)) / 2))


def _coordinates(draws: Draws) -> Array:
    coordinates = draws.factors.copy()
    diagonal = np.einsum("nii->ni", coordinates)
    diagonal[:] = np.log(diagonal.real)
    return coordinates


def _shrunk(changes: Array) -> Array:
    """Few draws say more about a column than about its entries, so these go only part of their own way."""
    below = np.tri(len(changes), k=-1)
    columns = (changes * below).sum(axis=0) / below.sum(axis=0).clip(min=1)
    return np.where(below > 0, (changes + columns) / 2, changes)


def _offspring(rng: np.random.Generator) -> list[np.random.Generator]:
    return [np.random.Generator(np.random.SFC64(rng.integers(2**63, size=4))) for _ in range(CHAINS)]


@cache
def _free_parts(dimension: int) -> Array:
    return np.tri(dimension) + 1j * np.tri(dimension, k=-1)


def _packed(matrix: Array) -> Array:
    return np.ascontiguousarray(matrix.T).view(float)


def _unpacked(packed: Array) -> Array:
    return packed.view(complex).swapaxes(-1, -2)
