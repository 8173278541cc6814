"""Names for the outcomes, by basis and outcome, so that a residual can be found in the file."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.fit import residuals
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.readers.columns.numbering import occurrences
from inregion.readers.counting.rounds import ROUNDS
from inregion.readers.tables.own_labels import OWN_LABELS
from inregion.readers.tables.projectors import CIRCULAR
from inregion.storage.variables import variable

MOST_NAMED, WORST = 2000, 5
ALIGNED = 0.999  # cosine of the angle within which an effect lies along a Pauli axis


def outcome_names(data: CountData, means: Array) -> dict[str, xr.Variable]:
    """Of the outcomes furthest from their `means`, and of all unless they are many."""
    sizes = np.abs(residuals(data.counts, means))
    worst = np.argpartition(-sizes, min(WORST, len(sizes) - 1))[:WORST]
    worst = worst[np.argsort(-sizes[worst], kind="stable")]
    named = [" ".join(pair).strip() for pair in _names(data, worst)]
    variables = {
        "worst_outcome": variable("outcomes with the largest residuals, numbered from 0", worst, "worst"),
        "worst_name": variable("their bases and outcomes", named, "worst"),
    }
    if len(sizes) <= MOST_NAMED:
        bases, outcomes = zip(*_names(data, np.arange(len(sizes))), strict=True)
        variables["outcome_basis"] = variable("basis or setting of each outcome", bases, "outcome")
        variables["outcome_name"] = variable(
            "name of the outcome in it, first qubit left", outcomes, "outcome"
        )
    return variables


def _names(data: CountData, chosen: Array) -> list[tuple[str, str]]:
    word = "round" if any(ROUNDS.partition("}")[2] in each for each in data.conventions) else "setting"
    settings = (
        [f"{word} {each + 1}" for each in data.setting[chosen]] if data.setting.any() else [""] * len(chosen)
    )
    measurement = data.measurement
    measurement = measurement.ideal if isinstance(measurement, ReadoutMeasurement) else measurement
    has_letters = OWN_LABELS not in data.conventions  # else ours would not be those of the file
    if (
        not (has_letters and isinstance(measurement, ProductMeasurement))
        or (vectors := _vectors(measurement, chosen)) is None
    ):
        numbers = [f"no. {each + 1}" for each in occurrences(data.setting)[chosen]]
        return list(zip([each.replace(word, "setting") for each in settings], numbers, strict=True))
    axes = np.abs(vectors[..., 1:]).argmax(axis=-1)
    bits = (vectors[..., 1:].sum(axis=-1) < 0).astype(int)
    if measurement.scale is not None and (measurement.scale < 0).any():  # parities
        strings = _spelled("IXYZ", np.abs(vectors).argmax(axis=-1))
        return list(zip(strings, np.where(measurement.scale[chosen] > 0, "+1", "−1"), strict=True))
    is_idle = ~vectors[..., 1:].any(axis=-1)  # a qubit that was not measured
    if np.bincount(data.setting).max() <= data.dimension:
        bases, outcomes = _spelled("XYZI", np.where(is_idle, 3, axes)), _spelled("01_", bits + 2 * is_idle)
        return list(zip(bases, outcomes, strict=True))
    letters = "DALRHVI" if CIRCULAR["minus"] in data.conventions else "DARLHVI"
    return list(zip(settings, _spelled(letters, np.where(is_idle, 6, 2 * axes + bits)), strict=True))


def _vectors(measurement: ProductMeasurement, chosen: Array) -> Array | None:
    """The Pauli coefficients (outcomes, qubits, 4) of each factor; None unless all lie along the axes."""
    for table in measurement.tables:
        if (np.abs(table[1:]).max(axis=0) < ALIGNED * np.linalg.norm(table[1:], axis=0)).any():
            return None
    places = np.unravel_index(measurement.index[chosen], measurement.grid)
    return np.stack([table.T[place] for table, place in zip(measurement.tables, places, strict=True)], axis=1)


def _spelled(letters: str, numbers: Array) -> list[str]:
    return ["".join(letters[each] for each in row) for row in numbers.tolist()]
