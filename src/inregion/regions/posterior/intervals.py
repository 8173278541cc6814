"""Posterior means and equal-tailed intervals, always from the true likelihood."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import partial

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.quantities.base import Quantity
from inregion.regions.posterior.walks import PosteriorWalk
from inregion.regions.sampling.statistics import MAX_R_HAT, Summary, summarise
from inregion.spaces.basis import adjoint, hermitian_part
from inregion.storage.variables import MATRIX, complex_parts, variable, with_error

FEWEST_RECORDS = 64  # of each chain
FIRST_SPACING = 2  # moves between records
DISCARDED = 8  # one part in this many, from the start of each chain, is further warm-up
WANTED_SAMPLES, WANTED_IN_TAIL = 400, 5  # effective ones
COLUMNS_AT_ONCE = 256  # bounds the temporary memory of the statistics


def posterior_intervals(
    problem: Problem,
    walk: PosteriorWalk,
    properties: Sequence[Quantity],
    credibility: float,
    max_steps: int,
    samples: int = 0,
) -> xr.Dataset:
    """Of each property and each matrix element. The chains double in length until they converge."""
    observe, spacing = partial(_columns, problem, properties), FIRST_SPACING
    affordable = max_steps // (walk.steps_per_move * spacing)
    count = int(np.clip(affordable, FEWEST_RECORDS, walk.most_records)) // 2 * 2
    records = walk.records(count, spacing, observe)
    while True:
        kept = records[:, count // DISCARDED :]
        summary = _mixing(kept)
        steps = count * spacing * walk.steps_per_move
        if _has_converged(summary) or 2 * steps > max_steps:
            break
        spacing *= 2
        records[:, : count // 2] = records[:, 1::2]
        records[:, count // 2 :] = walk.records(count // 2, spacing, observe)
    variables = _variables(kept, properties, problem.dimension, credibility) | {
        "posterior_steps": variable("steps behind the intervals", steps),
        "posterior_effective_samples": variable(
            "least effective sample size behind the intervals", summary.effective_samples.min()
        ),
        "posterior_r_hat": variable("largest split R-hat behind the intervals", summary.r_hat.max()),
    }
    if samples:
        # One autocorrelation time of the slowest column apart, and from each chain in turn.
        records_per_sample = kept[..., 0].size / max(summary.effective_samples.min(), WANTED_SAMPLES)
        apart = int(np.ceil(spacing * records_per_sample))
        states = walk.records(-(-samples // len(kept)), apart, partial(_states, problem))
        states = states.swapaxes(0, 1).reshape(-1, *states.shape[2:])[:samples]
        variables |= complex_parts("rho_sample", "state drawn from the posterior", states, "draw", *MATRIX)
    return xr.Dataset(
        variables,
        attrs={
            "posterior_converged": int(_has_converged(summary)),
            "posterior_verdict": _verdict(summary, credibility),
        },
    )


def _unit_factors(problem: Problem, factors: Array) -> Array:
    """In the basis of the data."""
    return problem.estimate.basis @ (factors / np.linalg.norm(factors, axis=(-2, -1), keepdims=True))


def _states(problem: Problem, factors: Array) -> Array:
    return _product(_unit_factors(problem, factors))


def _product(factors: Array) -> Array:
    return hermitian_part(factors @ adjoint(factors))


def _columns(problem: Problem, properties: Sequence[Quantity], factors: Array) -> Array:
    """(..., columns): the properties, then Re ρ, then Im ρ."""
    factors = _unit_factors(problem, factors)
    elements = _product(factors).reshape(*factors.shape[:-2], -1)
    values = [each.of_factors(factors)[..., None] for each in properties]
    return np.concatenate([*values, elements.real, elements.imag], axis=-1)


def _in_parts(records: Array) -> list[Array]:
    return np.split(records, range(COLUMNS_AT_ONCE, records.shape[2], COLUMNS_AT_ONCE), axis=2)


def _mixing(records: Array) -> Summary:
    # Im ρ_ii, and the concurrence of a separable state, have nothing to converge to.
    varying = (part[..., np.ptp(part, axis=(0, 1)) > 0] for part in _in_parts(records))
    summaries = [astuple(summarise(part)) for part in varying if part.size]
    return Summary(*map(np.concatenate, zip(*summaries, strict=True)))


def _statistics(records: Array, credibility: float) -> Array:
    """(7, columns): the mean and both ends, each followed by its error, and the standard deviation."""
    tail, summary = (1 - credibility) / 2, summarise(records)
    ordered = np.sort(records.reshape(-1, records.shape[2]), axis=0)
    ends = (*_quantile(records, ordered, tail), *_quantile(records, ordered, 1 - tail))
    return np.array([summary.mean, summary.error, *ends, ordered.std(axis=0)])


def _variables(
    records: Array, properties: Sequence[Quantity], dimension: int, credibility: float
) -> dict[str, xr.Variable]:
    found = np.hstack([_statistics(part, credibility) for part in _in_parts(records)])
    statistics = {
        "mean": ("posterior mean", *found[0:2]),
        "lower": ("lower end of the equal-tailed interval", *found[2:4]),
        "upper": ("upper end of the equal-tailed interval", *found[4:6]),
    }
    real, imaginary = len(properties) + np.arange(2 * dimension**2).reshape(2, dimension, dimension)
    quantities = [
        (f"{each.name}_{{}}", each.meaning, np.array(column)) for column, each in enumerate(properties)
    ]
    quantities += [("rho_{}_real", "real part of ρ", real), ("rho_{}_imag", "imaginary part of ρ", imaginary)]
    variables: dict[str, xr.Variable] = {}
    for pattern, meaning, columns in quantities:
        dims = MATRIX[: columns.ndim]
        for key, (what, values, errors) in statistics.items():
            variables |= with_error(
                pattern.format(key), f"{what}: {meaning}", values[columns], errors[columns], *dims
            )
        variables[pattern.format("sd")] = variable(
            f"posterior standard deviation: {meaning}", found[6][columns], *dims
        )
    return variables


def _quantile(records: Array, ordered: Array, share: float) -> tuple[Array, Array]:
    """A quantile of each column, and its standard error from that of the share of records below it."""

    def at(shares: Array) -> Array:
        rows = np.rint(shares.clip(0, 1) * (len(ordered) - 1)).astype(int)
        return ordered[rows, np.arange(len(rows))]

    values = at(np.full(ordered.shape[1], share))
    doubt = np.maximum(summarise((records <= values).astype(float)).error, 1 / len(ordered))
    return values, (at(share + doubt) - at(share - doubt)) / 2


def _has_converged(summary: Summary) -> bool:
    return summary.converged and bool(summary.effective_samples.min() >= WANTED_SAMPLES)


def _verdict(summary: Summary, credibility: float) -> str:
    samples = summary.effective_samples.min()
    found = f"{samples:,.0f} effective samples, R-hat {summary.r_hat.max():.3f}"
    if not _has_converged(summary):
        return f"Missed its target: {found}, against {WANTED_SAMPLES} and {MAX_R_HAT}. Raise max_steps."
    if samples * (1 - credibility) / 2 < WANTED_IN_TAIL:
        return f"Converged: {found}. Few of them lie beyond so wide an interval, so its ends are rough."
    return f"Converged: {found}."
