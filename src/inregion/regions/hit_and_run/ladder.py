"""The ladder of levels, placed by pilot runs, and the anchor that makes sizes absolute."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.hit_and_run.factor_chains import CHAINS, FactorChains
from inregion.regions.hit_and_run.unbounded import posterior_chains, prior_chains
from inregion.regions.lookup import LONG_NAMES
from inregion.regions.sampling.statistics import Summary, summarise
from inregion.regions.spacing import Rise, spaced_drops
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.variables import variable, with_error

PILOT_WORK = 2e8  # steps × terms of each of four chains
PILOT_SWEEPS = (256, 8192)  # least and most
PILOT_CHUNK = 128
MOST_DOUBLINGS = 3  # of a pilot run that has not converged
HOPELESS = 1.3  # an R-hat that so many would not mend
DIRECT_DRAWS, DRAWS_AT_ONCE = 2**15, 2**9


def place_ladder(problem: Problem, settings: Settings) -> xr.Dataset:
    """Without draws of the prior that can be trusted it has no anchor, and ends where C reaches 1."""
    rng = generator(settings.seed, settings.experiment, settings.prior, "ladder")
    posterior, prior_drops = posterior_chains(problem, rng), _direct_drops(problem, rng)
    prior = prior_chains(problem, rng) if prior_drops is None else None
    posterior_drops = _pilot_drops(posterior)
    prior_drops = _pilot_drops(prior) if prior else prior_drops
    assert prior_drops is not None
    rise = Rise(posterior_drops.mean(), posterior_drops.std())
    variables = {
        "mean_drop": variable("posterior mean of log L_max − log L, from a pilot run", rise.mean),
        "drop_spread": variable("posterior standard deviation of log L, from a pilot run", rise.spread),
    }
    if problem.prior.in_kernels or _mixing(prior_drops).converged:
        drops = spaced_drops(settings.levels, rise, float(np.median(prior_drops)), prior_drops.std())
        # y = u S is the prior mean of (t − Δ)₊, which the prior's own draws give at the last level.
        anchor = summarise((drops[-1] - prior_drops).clip(min=0)[..., None])
        variables |= with_error(
            "log_anchor",
            "log(u S) at the last level",
            np.log(anchor.mean[0]),
            anchor.error[0] / anchor.mean[0],
        )
    else:
        drops = spaced_drops(settings.levels, rise, rise.mean, rise.spread)
    return xr.Dataset(
        {"log_lambda": variable(LONG_NAMES["log_lambda"], -drops, "level"), **variables},
        attrs={"kernel_seconds": posterior.kernel_seconds + (prior.kernel_seconds if prior else 0)},
    )


def _direct_drops(problem: Problem, rng: np.random.Generator) -> Array | None:
    """In the shape of chains."""
    drops = []
    for _ in range(DIRECT_DRAWS // DRAWS_AT_ONCE):
        if (states := problem.prior.direct_draws(rng, DRAWS_AT_ONCE, problem.dimension)) is None:
            return None
        drops.append(problem.drop(problem.to_ml_basis(states)))
    return np.reshape(drops, (CHAINS, -1))


def _pilot_drops(chains: FactorChains) -> Array:
    work = PILOT_WORK / (len(chains.schedule) * (len(chains.terms.weights) + 256))
    chunks = int(np.clip(work * CHAINS / chains.count, *PILOT_SWEEPS)) // PILOT_CHUNK
    parts: list[Array] = []
    for doublings in range(MOST_DOUBLINGS + 1):
        parts += [chains.advance(PILOT_CHUNK, 1).drops for _ in range(chunks * 2**doublings - len(parts))]
        drops = np.hstack(parts)[:, PILOT_CHUNK * len(parts) // 8 :]
        if (
            chains.problem.prior.in_kernels
            or (found := _mixing(drops)).converged
            or found.r_hat[0] > HOPELESS
        ):
            break
    return drops


def _mixing(drops: Array) -> Summary:
    return summarise(np.log1p(drops.clip(min=0))[..., None])
