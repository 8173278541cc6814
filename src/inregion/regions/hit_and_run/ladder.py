"""The ladder of levels, placed by pilot runs, and the anchor that makes sizes absolute."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.hit_and_run.factor_chains import FactorChains
from inregion.regions.hit_and_run.unbounded import posterior_chains, prior_chains
from inregion.regions.lookup import LONG_NAMES
from inregion.regions.sampling.statistics import summarise
from inregion.regions.spacing import Rise, spaced_drops
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.variables import variable, with_error

PILOT_WORK = 2e8  # steps × terms of each chain
PILOT_SWEEPS = (256, 8192)  # least and most
PILOT_CHUNK = 128


def place_ladder(problem: Problem, settings: Settings) -> xr.Dataset:
    rng = generator(settings.seed, settings.experiment, settings.prior, "ladder")
    posterior, prior = posterior_chains(problem, rng), prior_chains(problem, rng)
    posterior_drops, prior_drops = _pilot_drops(posterior), _pilot_drops(prior)
    rise = Rise(posterior_drops.mean(), posterior_drops.std())
    drops = spaced_drops(settings.levels, rise, float(np.median(prior_drops)), prior_drops.std())
    # y = u S is the prior mean of (t − Δ)₊, which the prior's own draws give at the last level.
    anchor = summarise((drops[-1] - prior_drops).clip(min=0)[..., None])
    return xr.Dataset(
        {
            "log_lambda": variable(LONG_NAMES["log_lambda"], -drops, "level"),
            "mean_drop": variable("posterior mean of log L_max − log L, from a pilot run", rise.mean),
            "drop_spread": variable("posterior standard deviation of log L, from a pilot run", rise.spread),
            **with_error(
                "log_anchor",
                "log(u S) at the last level",
                np.log(anchor.mean[0]),
                anchor.error[0] / anchor.mean[0],
            ),
        },
        attrs={"kernel_seconds": posterior.kernel_seconds + prior.kernel_seconds},
    )


def _pilot_drops(chains: FactorChains) -> Array:
    sweeps = np.clip(PILOT_WORK / (len(chains.schedule) * (len(chains.terms.weights) + 256)), *PILOT_SWEEPS)
    drops = np.hstack([chains.advance(PILOT_CHUNK, 1).drops for _ in range(int(sweeps) // PILOT_CHUNK)])
    return drops[:, drops.shape[1] // 8 :]
