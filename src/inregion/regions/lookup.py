"""Single regions, read between the levels of a region dataset."""

from collections.abc import Callable
from numbers import Real

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.regions.lemma import Curves, Lemma, Quantity
from inregion.spaces.distances import DISTANCES

CREDIBILITY_RANGE = (0.001, 0.9999)
CAPACITIES = {f"capacity_{key}": f"mean {name} distance from the ML state" for key, name in DISTANCES.items()}
AVERAGES = {"u": "region average of log L − log(λ L_max)", **CAPACITIES}
LONG_NAMES = {
    "log_lambda": "log of the likelihood ratio λ that bounds the region",
    "log_size": "log of the prior probability S of the region",
    "credibility": "posterior probability C of the region",
    **CAPACITIES,
}

Region = dict[str, tuple[float, float]]  # the value and the standard error of each of LONG_NAMES


def credible_region(dataset: xr.Dataset, credibility: float) -> Region:
    check_credibility(credibility)
    return _region(dataset, lambda curves: curves.drop_at(credibility))


def plausible_region(dataset: xr.Dataset) -> Region:
    """The states that the data have made more probable than they were: λ ≥ λ_crit."""
    return _region(dataset, lambda curves: -curves.log_lambda_crit)


def region_at(dataset: xr.Dataset, log_lambda: float) -> Region:
    return _region(dataset, lambda curves: -log_lambda)


def check_credibility(credibility: float) -> None:
    lowest, highest = CREDIBILITY_RANGE
    if not (isinstance(credibility, Real) and lowest <= credibility <= highest):
        raise InputError(
            f"credibility is {credibility!r}; give a number from {lowest} to {highest}, such as 0.95"
        )


def estimate_from(dataset: xr.Dataset, quantity: Quantity) -> tuple[Array, Array]:
    """Any function of the curves, with its standard error."""
    drops, u = -dataset["log_lambda"].values, dataset["u"].values
    if _errors_are_shared(dataset):
        lemma = Lemma(drops, u, dataset["level_anchor"].values)
        shifts = lemma.shifts(quantity, dataset["u_shift"].values, dataset["level_anchor_shift"].values)
        return quantity(lemma.curves()), np.sqrt((shifts**2).sum(axis=0) + lemma.numerical_variance(quantity))
    lemma = Lemma(drops, u, float(dataset["log_anchor"]) if "log_anchor" in dataset else None)
    return lemma.estimate(quantity, dataset["u_se"].values, float(dataset.get("log_anchor_se", 0.0)))


def _errors_are_shared(dataset: xr.Dataset) -> bool:
    """Levels read from one curve err together, and the dataset says how. Others are independent."""
    return "u_shift" in dataset


def _region(dataset: xr.Dataset, drop_of: Callable[[Curves], float]) -> Region:
    positions = np.log(-dataset["log_lambda"].values)
    capacities = np.array([dataset[name].values for name in CAPACITIES])
    relative_errors = np.array([dataset[f"{name}_se"].values for name in CAPACITIES]) / capacities

    def weights(drop: float) -> Array:
        """Capacities grow like powers of t, so they are interpolated in logarithms."""
        number = np.interp(np.log(max(drop, 1e-300)), positions, np.arange(len(positions)))
        return (1 - np.abs(number - np.arange(len(positions)))).clip(min=0)

    def outputs(curves: Curves) -> Array:
        drop = drop_of(curves)
        return np.concatenate([curves.at(drop), np.exp(np.log(capacities) @ weights(drop))])

    values, errors = estimate_from(dataset, outputs)
    last = slice(-len(CAPACITIES), None)
    order = 1 if _errors_are_shared(dataset) else 2
    sampling = values[last] * np.linalg.norm(relative_errors * weights(-values[0]), order, axis=1)
    errors[last] = np.hypot(errors[last], sampling)
    return {
        name: (float(value), float(error))
        for name, value, error in zip(LONG_NAMES, values, errors, strict=True)
    }
