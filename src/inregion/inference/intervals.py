"""Posterior means and equal-tailed intervals, always from the true likelihood."""

from collections.abc import Callable, Mapping

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.inference.properties import MEANINGS
from inregion.sampling.factor_chains import CHAINS, FactorChains
from inregion.sampling.posterior import posterior_chains
from inregion.sampling.statistics import MAX_R_HAT, Summary, summarise
from inregion.states.basis import adjoint
from inregion.storage.variables import MATRIX, complex_parts, variable, with_error

FEWEST_RECORDS, MOST_RECORDS = 64, 4096  # of each chain
HELD_ENTRIES = 2**21  # matrix elements of all records together, which bounds the memory
FIRST_SPACING = 2  # sweeps between records
DISCARDED = 8  # one part in this many, from the start of each chain, is further warm-up
WANTED_SAMPLES, WANTED_IN_TAIL = 400, 5  # effective ones
STEPS_PER_CALL = 2**18  # the kernel cannot be interrupted, so it gets short stretches

Properties = Mapping[str, Callable[[Array], Array]]


def posterior_intervals(
    problem: Problem,
    properties: Properties,
    credibility: float,
    rng: np.random.Generator,
    max_steps: int,
    on_steps: Callable[[int], object] = lambda steps: None,
    samples: int = 0,
) -> xr.Dataset:
    """Of each property and each matrix element. The chains double in length until they converge."""
    chains = posterior_chains(problem, rng)
    sweep = CHAINS * len(chains.schedule)

    def record(count: int, spacing: int) -> Array:
        stretch, parts = max(1, STEPS_PER_CALL // (sweep * spacing)), []
        for done in range(0, count, stretch):
            parts.append(_records(problem, properties, chains, min(stretch, count - done), spacing))
            on_steps(parts[-1].shape[1] * spacing * sweep)
        return np.concatenate(parts, axis=1)

    spacing = FIRST_SPACING
    affordable = min(HELD_ENTRIES // (CHAINS * problem.dimension**2), max_steps // (sweep * spacing))
    count = int(np.clip(affordable, FEWEST_RECORDS, MOST_RECORDS)) // 2 * 2
    records = record(count, spacing)
    while True:
        kept = records[:, count // DISCARDED :]
        # Im ρ_ii, and the concurrence of a separable state, have nothing to converge to.
        summary = summarise(kept[..., np.ptp(kept, axis=(0, 1)) > 0])
        steps = count * spacing * sweep
        if _has_converged(summary) or 2 * steps > max_steps:
            break
        spacing *= 2
        records = np.concatenate([records[:, 1::2], record(count // 2, spacing)], axis=1)
    diagnostics = {
        "posterior_steps": variable("hit-and-run steps behind the intervals", steps),
        "posterior_effective_samples": variable(
            "least effective sample size behind the intervals", summary.effective_samples.min()
        ),
        "posterior_r_hat": variable("largest split R-hat behind the intervals", summary.r_hat.max()),
    }
    if samples:
        apart = int(np.ceil(spacing * CHAINS * kept.shape[1] / max(summary.effective_samples.min(), 100)))
        drawn = record(-(-samples // CHAINS), apart)[..., len(properties) :].swapaxes(0, 1)
        parts = drawn.reshape(-1, 2, problem.dimension, problem.dimension)[:samples]
        diagnostics |= complex_parts(
            "rho_sample", "state drawn from the posterior", parts[:, 0] + 1j * parts[:, 1], "draw", *MATRIX
        )
    return xr.Dataset(
        _variables(kept, list(properties), problem.dimension, credibility) | diagnostics,
        attrs={
            "posterior_converged": int(_has_converged(summary)),
            "posterior_verdict": _verdict(summary, credibility),
        },
    )


def _records(
    problem: Problem, properties: Properties, chains: FactorChains, count: int, spacing: int
) -> Array:
    """(chains, count, columns): the properties, then Re ρ, then Im ρ, in the basis of the data."""
    factors = problem.estimate.basis @ chains.advance(count, spacing).factors
    factors /= np.linalg.norm(factors, axis=(-2, -1), keepdims=True)
    states = factors @ adjoint(factors)
    elements = ((states + adjoint(states)) / 2).reshape(CHAINS, count, -1)
    return np.dstack([*(each(factors) for each in properties.values()), elements.real, elements.imag])


def _variables(
    records: Array, names: list[str], dimension: int, credibility: float
) -> dict[str, xr.Variable]:
    tail = (1 - credibility) / 2
    ordered = np.sort(records.reshape(-1, records.shape[2]), axis=0)
    summary = summarise(records)
    statistics = {
        "mean": ("posterior mean", summary.mean, summary.error),
        "lower": ("lower end of the equal-tailed interval", *_quantile(records, ordered, tail)),
        "upper": ("upper end of the equal-tailed interval", *_quantile(records, ordered, 1 - tail)),
    }
    real, imaginary = len(names) + np.arange(2 * dimension**2).reshape(2, dimension, dimension)
    quantities = [(f"{name}_{{}}", MEANINGS[name], np.array(column)) for column, name in enumerate(names)]
    quantities += [("rho_{}_real", "real part of ρ", real), ("rho_{}_imag", "imaginary part of ρ", imaginary)]
    deviations = ordered.std(axis=0)
    variables: dict[str, xr.Variable] = {}
    for pattern, meaning, columns in quantities:
        dims = MATRIX[: columns.ndim]
        for key, (what, values, errors) in statistics.items():
            variables |= with_error(
                pattern.format(key), f"{what}: {meaning}", values[columns], errors[columns], *dims
            )
        variables[pattern.format("sd")] = variable(
            f"posterior standard deviation: {meaning}", deviations[columns], *dims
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
