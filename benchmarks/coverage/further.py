"""The quantities that come by name, and three functions as a user might write them."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.coverage.designs import Design, Pauli, Projectors, Qutrits
from benchmarks.coverage.runs import ONE_SIGMA, ROUNDING, Z_95, experiments, judged, share
from benchmarks.coverage.states import (
    DEVICES,
    ENTANGLED_QUTRITS,
    EXTREMES,
    PRODUCTS,
    SEPARABLE_QUTRITS,
    TURNED,
    Kind,
    Prepared,
    ghz,
    random_product,
)
from benchmarks.tools import header, row, timed
from inregion import certify
from inregion.arrays import Array
from inregion.error_bars.crossfit import CrossFit
from inregion.error_bars.linear import LinearEstimator
from inregion.estimation.estimate import estimate
from inregion.quantities.base import Quantity
from inregion.quantities.catalogue import CATALOGUE
from inregion.quantities.entropy import Entropy
from inregion.quantities.fidelity import fidelity_to
from inregion.quantities.mapped import Mapped
from inregion.quantities.negativity import Negativity
from inregion.quantities.own import OwnFunction
from inregion.quantities.standard import STANDARD
from inregion.spaces.space import Space

ENTANGLED = DEVICES | TURNED
OTHERS = {f"product: {name}": kind for name, kind in PRODUCTS.items()} | {
    "product, aimed at GHZ": lambda qubits, rng: Prepared(random_product(qubits, rng), ghz(qubits)),
    **{name: EXTREMES[name] for name in ("GHZ, pure", "GHZ, fully dephased", "maximally mixed")},
}
# Each design with its runs for each kind of state.
RUNS = {
    Pauli(2, 100): 150,
    Pauli(2, 3000): 100,
    Projectors(4, 2000): 80,
    Pauli(3, 100): 100,
    Pauli(3, 3000): 80,
    Qutrits(100): 150,
    Qutrits(3000): 100,
}
PHASES, RIGHT_PHASES, UNPOOLED = "fidelity_up_to_phases", "fidelity, right phases", "entropy, never pooled"


def mutual_information(state: Array) -> float:
    def bits(matrix: Array) -> float:
        values = np.linalg.eigvalsh(matrix)
        return -values @ np.log2(values)

    parts = state.reshape(2, 2, 2, 2)
    return bits(parts.trace(axis1=1, axis2=3)) + bits(parts.trace(axis1=0, axis2=2)) - bits(state)


FUNCTIONS = {
    "own: mutual information": mutual_information,
    "own: l₁ coherence": lambda state: np.abs(state).sum() - 1,
    "own: ratio of populations": lambda state: state[0, 0] / (0.1 + state[3, 3]),
}


class UnpooledEntropy(Entropy):
    """Shows what the pooling of eigenvalues gains."""

    wary_tangents = Quantity.wary_tangents


def further_quantities() -> None:
    """Quantities by name. Targets: 0.93 held, and 0.88 for each state; phases at most 1.3 times as wide."""
    print(
        "The ratio to Cramér-Rao is the median and the largest over the entangled states where that bound is "
        "finite. The last column is the largest ratio to the plain fidelity with the right phases.\n"
    )
    shares = "95% held", "worst state", "lower end too high", "68% held"
    header("design", "quantity", "runs", *shares, "mean width", "ratio to Cramér-Rao", "ratio to plain")
    for design, count in RUNS.items():
        entangled, others = (ENTANGLED, OTHERS) if design.qubits else (ENTANGLED_QUTRITS, SEPARABLE_QUTRITS)
        found = further_trials(design, entangled | others, count)
        means = found[found["state"].isin(entangled)].groupby(["quantity", "state"])
        widths, ratios = means["width"].mean(), means["width"].mean() / means["least_width"].mean()
        for name, each in found.groupby("quantity", sort=False):
            held = each.groupby("state")["held"]
            worst = held.mean().idxmin()
            cells = [share(each["held"]), f"{share(held.get_group(worst))} ({worst})"]
            cells += [f"{each[column].mean():.3f}" for column in ("too_high", "held_68")]
            cells += [f"{each['width'].mean():.2g}", f"{ratios[name].median():.2f}, {ratios[name].max():.2f}"]
            to_plain = widths[PHASES] / widths[RIGHT_PHASES]
            row(
                design,
                name,
                len(each),
                *cells,
                f"{to_plain.max():.2f} ({to_plain.idxmax()})" * (name == PHASES),
            )


def further_trials(
    design: Design, kinds: Mapping[str, Kind], runs: int, only: tuple[str, ...] = ()
) -> pd.DataFrame:
    """A row for each run and quantity, or `only` for those."""
    rows = []
    for name, prepared, data, rng in experiments(design, kinds, runs):
        crossfit = CrossFit(LinearEstimator(data, estimate(data).state), rng)
        knowing = LinearEstimator(data, prepared.state)
        for label, quantity in _quantities(data.space, prepared).items():
            if label in only or not only:
                truth, ours = quantity.value(prepared.state), crossfit.bracket(quantity)
                found = judged(truth, ours.interval(0.95), ours.interval(ONE_SIGMA))
                found |= {"too_high": found["lower"] > truth + ROUNDING, "deviation": ours.estimate - truth}
                rows.append(
                    {"state": name, "quantity": label, "least_width": _least_width(quantity, knowing)} | found
                )
    return pd.DataFrame(rows)


def added_time() -> None:
    """What each quantity adds to a fast run, in CPU s: the least of five. Targets: 0.1 and 1."""
    header("quantity", "two qubits", "four qubits")
    columns = []
    for qubits in (2, 4):
        ((_, prepared, data, _),) = experiments(
            Pauli(qubits, 200), {"": TURNED["W, decayed, phases turned"]}, 1
        )
        run = partial(certify, data, target=prepared.target, fast=True)
        asked = [None, *_named(data.space)]
        seconds = np.min(
            [[timed(partial(run, quantities=each))[1] for each in asked] for _ in range(5)], axis=0
        )
        columns.append(
            {"the default table, in all": seconds[0]}
            | dict(zip(asked[1:], seconds[1:] - seconds[0], strict=True))
        )
    for name in columns[0]:
        row(name, *(f"{each[name]:.3f}" if name in each else "" for each in columns))


def _named(space: Space) -> list[str]:
    return [name for name, kind in CATALOGUE.items() if name not in STANDARD and kind.applies_to(space)]


def _quantities(space: Space, prepared: Prepared) -> dict[str, Quantity]:
    found = {name: CATALOGUE[name].on(space, prepared.target) for name in _named(space)}
    found[UNPOOLED] = UnpooledEntropy(space)
    found[RIGHT_PHASES] = fidelity_to(space, found[PHASES].tangent(prepared.state))
    if space.qubits == 2:
        return found | {name: OwnFunction(space, function) for name, function in FUNCTIONS.items()}
    return found | {"negativity, cut 1": Negativity(space, (1,))}


def _least_width(quantity: Quantity, knowing: LinearEstimator) -> float:
    """The 95% width of Cramér and Rao at the true state; NaN where the quantity has no gradient."""
    state = knowing.state
    if isinstance(quantity, Mapped):
        near = (quantity.base.value(state) + np.array([-1e-6, 1e-6])).clip(*quantity.base.limits)
        return _least_width(quantity.base, knowing) * np.ptp(quantity.of_base(near)) / np.ptp(near)
    if quantity.steep and np.linalg.eigvalsh(state)[0] < 1e-6:
        return np.nan
    return (
        2 * Z_95 * np.sqrt(knowing.centre.variances @ knowing.weights(quantity.tangent(state)[None])[0] ** 2)
    )
