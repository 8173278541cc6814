"""One simulated experiment after another, and whether each interval held the truth."""

from collections.abc import Iterator, Mapping
from functools import reduce

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmarks.coverage.designs import Design
from benchmarks.coverage.states import Kind, Prepared, X, Y, Z, white
from inregion.data.model import CountData
from inregion.error_bars.bars import MAX_UNASKED_DIMENSION
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.estimation.estimate import estimate
from inregion.estimation.fit import goodness_of_fit, misfit_of
from inregion.estimation.problem import Problem
from inregion.quantities.base import Quantity
from inregion.quantities.expectation import Expectation
from inregion.quantities.fidelity import Fidelity
from inregion.quantities.standard import standard_quantities
from inregion.seeds import generator
from inregion.spaces.space import Space

ONE_SIGMA = 0.6827
Z_95 = ndtri(0.975)
ROUNDING = 1e-7


def experiments(
    design: Design, kinds: Mapping[str, Kind], runs: int
) -> Iterator[tuple[str, Prepared, CountData, np.random.Generator]]:
    """The same counts whoever asks, so that methods are compared on them."""
    for name, kind in kinds.items():
        for run in range(runs):
            rng = generator(0, "coverage", str(design), name, run)
            prepared = kind(design.qubits, rng)
            yield name, prepared, design.counts(rng, prepared.state), rng


def trials(
    design: Design, kinds: Mapping[str, Kind], runs: int, *, only: str = "", with_fit: bool = False
) -> pd.DataFrame:
    """A row for each run and quantity, or `only` that one.

    The test of fit costs more than all the rest and can only widen an interval, so it is run on request.
    """
    rows = []
    for name, prepared, data, rng in experiments(design, kinds, runs):
        found = estimate(data)
        misfit = (
            misfit_of(goodness_of_fit(Problem(data, found), rng), bool(data.rounds)) if with_fit else None
        )
        scale = misfit.scale if misfit else 1.0
        crossfit = CrossFit(LinearEstimator(data, found.state, scale), rng)
        for label, quantity in _quantities(data.space, prepared).items():
            if only in ("", label):
                truth, ours = quantity.value(prepared.state), crossfit.bracket(quantity)
                row = {"state": name, "quantity": label, "scale": scale}
                row |= judged(truth, ours.interval(0.95), ours.interval(ONE_SIGMA))
                row |= {"deviation": ours.estimate - truth, "error": ours.error}
                if label == "fidelity":
                    row |= knowing_the_truth(data, prepared)
                rows.append(row)
    return pd.DataFrame(rows)


def judged(truth: float, wide: tuple[float, float], narrow: tuple[float, float]) -> dict[str, float]:
    """Of the 95% and the 68% interval."""
    return {
        "held": wide[0] - ROUNDING <= truth <= wide[1] + ROUNDING,
        "held_68": narrow[0] - ROUNDING <= truth <= narrow[1] + ROUNDING,
        "lower": wide[0],
        "width": wide[1] - wide[0],
    }


def share(held: pd.Series) -> str:
    """With Wilson's standard error, which is not zero where every run held."""
    mean, runs = held.mean(), len(held)
    return f"{mean:.3f} ± {np.sqrt(runs * mean * (1 - mean) + 0.25) / (runs + 1):.3f}"


def knowing_the_truth(data: CountData, prepared: Prepared) -> dict[str, float]:
    """Of the fidelity, with the weights of the true state, softened by a quarter of a count an outcome.

    The width of 95% is that of Cramér and Rao. The deviation has mean zero in complete bases and shares most
    of our noise, so subtracting it shows a bias in a few runs.
    """
    estimator = LinearEstimator(data, prepared.state)
    variance = estimator.centre.variances @ estimator.weights(prepared.target[None])[0] ** 2
    reading, truth = (
        estimator.read(prepared.target[None]).mean(),
        np.vdot(prepared.target, prepared.state).real,
    )
    return {
        "least_width": 2 * Z_95 * np.sqrt(variance),
        "fair_deviation": float(reading.value - truth),
        "fair_held": bool((reading.value - truth) ** 2 <= Z_95**2 * reading.variance),  # at the true state
    }


def _quantities(space: Space, prepared: Prepared) -> dict[str, Quantity]:
    strings = [reduce(np.kron, letters) for letters in ([Z] * space.qubits, [Y] + [X] * (space.qubits - 1))]
    found = {each.name: each for each in standard_quantities(space, prepared.target)}
    found["observable"] = Expectation(space, strings[0] - 0.5 * strings[1])
    found["mixed target"] = Fidelity(space, white(prepared.target, 0.1))
    affordable = space.dimension <= MAX_UNASKED_DIMENSION
    return {name: each for name, each in found.items() if affordable or each.on_request}
