"""One simulated process tomography after another, and whether each interval held the truth."""

import warnings
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
import xarray as xr

from benchmarks.coverage.runs import ONE_SIGMA, judged, knowing_the_truth
from benchmarks.coverage.states import Prepared
from benchmarks.gates.channels import Kind, Noisy
from benchmarks.gates.designs import Design
from inregion import certify
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.error_bars.bars import ErrorBars
from inregion.estimation.estimate import estimate
from inregion.quantities.base import Quantity
from inregion.quantities.gates.diamond import DiamondDistance
from inregion.quantities.gates.fidelities import (
    AverageFidelity,
    NearestUnitaryFidelity,
    ProcessFidelity,
    ProcessFidelityUpToPhases,
)
from inregion.quantities.gates.unitarity import Unitarity
from inregion.seeds import generator

LINEAR = (ProcessFidelity, AverageFidelity)
QUANTITIES = (*LINEAR, ProcessFidelityUpToPhases, NearestUnitaryFidelity, Unitarity, DiamondDistance)


def experiments(
    design: Design, kinds: Mapping[str, Kind], runs: int
) -> Iterator[tuple[str, Noisy, CountData, np.random.Generator]]:
    """The same counts whoever asks, so that methods are compared on them."""
    for name, kind in kinds.items():
        for run in range(runs):
            rng = generator(0, "gates", str(design), name, run)
            yield name, *design.experiment(rng, kind(design.levels, rng)), rng


def trials(
    design: Design, kinds: Mapping[str, Kind], runs: int, asked: Sequence[type[Quantity]] = QUANTITIES
) -> pd.DataFrame:
    """A row for each run and quantity. The test of fit can only widen an interval, so it is left out."""
    rows = []
    for name, gate, data, rng in experiments(design, kinds, runs):
        bars = ErrorBars(data, estimate(data).state, None, rng)
        for quantity in (each.on(data.space, gate.ideal) for each in asked if each.applies_to(data.space)):
            truth, found = quantity.value(gate.choi), bars.of(quantity).bracket
            row = {"gate": name, "quantity": quantity.name}
            row |= judged(truth, found.interval(0.95), found.interval(ONE_SIGMA))
            if isinstance(quantity, ProcessFidelity):
                row |= knowing_the_truth(data, Prepared(gate.choi, gate.ideal))
            rows.append(row)
    return pd.DataFrame(rows)


def quietly_certified(data: CountData, gate: Array, seed: int = 0) -> xr.Dataset:
    with warnings.catch_warnings(action="ignore"):
        return certify(data, gate=gate, seed=seed)
