"""Names for the outcomes, by input, basis and outcome, so that a residual can be found in the file."""

from collections.abc import Sequence
from math import prod

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.fit import residuals
from inregion.measurement import Measurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.readers.columns.numbering import numbered, occurrences
from inregion.readers.counting.rounds import ROUNDS
from inregion.readers.tables.own_labels import OWN_LABELS
from inregion.spaces.process import ProcessSpace
from inregion.storage.variables import variable

MOST_NAMED, WORST = 2000, 5
ALIGNED = 0.999  # cosine of the angle within which an effect lies along a Pauli axis
INPUTS_IN_LETTERS = "Among the inputs, H is"  # how the reader says so

Names = tuple[list[str], list[str], list[str]]  # of the inputs, the bases and the outcomes


def outcome_names(data: CountData, means: Array) -> dict[str, xr.Variable]:
    """Of the outcomes furthest from their `means`, and of all unless they are many."""
    sizes = np.abs(residuals(data.counts, means))
    worst = np.argpartition(-sizes, min(WORST, len(sizes) - 1))[:WORST]
    worst = worst[np.argsort(-sizes[worst], kind="stable")]
    named = [
        (f"input {given}, " if given else "") + f"{basis} {outcome}".strip()
        for given, basis, outcome in zip(*_names(data, worst), strict=True)
    ]
    variables = {
        "worst_outcome": variable("outcomes with the largest residuals, numbered from 0", worst, "worst"),
        "worst_name": variable("their bases and outcomes", named, "worst"),
    }
    if len(sizes) <= MOST_NAMED:
        inputs, bases, outcomes = _names(data, np.arange(len(sizes)))
        if any(inputs):
            variables["outcome_input"] = variable("input that led to each outcome", inputs, "outcome")
        variables["outcome_basis"] = variable("basis or setting of each outcome", bases, "outcome")
        variables["outcome_name"] = variable(
            "name of the outcome in it, first qubit left", outcomes, "outcome"
        )
    return variables


def _names(data: CountData, chosen: Array) -> Names:
    measurement = data.measurement
    measurement = measurement.ideal if isinstance(measurement, ReadoutMeasurement) else measurement
    has_letters = OWN_LABELS not in data.conventions  # else ours would not be those of the file
    if (
        not (has_letters and isinstance(measurement, ProductMeasurement))
        or (vectors := _vectors(measurement, chosen)) is None
    ):
        return _by_numbers(data, measurement, chosen)
    given, found = np.split(vectors, [-data.space.system.qubits], axis=1)
    inputs = _input_names(data, given)
    if measurement.scale is not None and (measurement.scale < 0).any():  # parities
        strings = _spelled("IXYZ", np.abs(found).argmax(axis=-1))
        return inputs, strings, np.where(measurement.scale[chosen] > 0, "+1", "−1").tolist()
    places = _places(found)
    # The bases of a lossy process share one setting, as projectors do.
    are_bases = np.bincount(data.setting).max() <= data.space.system.dimension or (
        given.size and not data.letters
    )
    if are_bases:
        return inputs, _spelled("XXYYZZI", places), _spelled("010101_", places)
    word = "round" if any(ROUNDS.partition("}")[2] in each for each in data.conventions) else "setting"
    return inputs, _counted(word, data.setting, chosen), _spelled(_polarisations(data.conventions), places)


def _input_names(data: CountData, transposed: Array) -> list[str]:
    """A state has none."""
    places = _places(transposed * [1, 1, -1, 1])
    if said := [each for each in data.conventions if each.startswith(INPUTS_IN_LETTERS)]:
        return _spelled(_polarisations(said), places)
    if not transposed.size:
        return [""] * len(places)
    return [f"|{each}⟩" for each in _spelled(("+", "−", "+i", "−i", "0", "1", "I"), places, ",")]


def _by_numbers(data: CountData, measurement: Measurement, chosen: Array) -> Names:
    """In the order in which the inputs, their settings and the outcomes of those first appear."""
    inputs = _input_numbers(data, measurement)
    groups, firsts = numbered(inputs, data.setting)
    settings = occurrences(inputs[firsts])[groups] if inputs.any() else data.setting
    outcomes = [f"no. {each + 1}" for each in occurrences(groups)[chosen]]
    return _counted("", inputs, chosen), _counted("setting", settings, chosen), outcomes


def _input_numbers(data: CountData, measurement: Measurement) -> Array:
    if not isinstance(data.space, ProcessSpace):
        return np.zeros_like(data.setting)
    if isinstance(measurement, ProductMeasurement):
        return numbered(measurement.index // prod(measurement.grid[data.space.system.qubits :]))[0]
    states = data.space.output_traced(measurement.effects).reshape(len(data.counts), -1)
    states = states / np.linalg.norm(states, axis=1, keepdims=True).clip(min=1e-300)
    return numbered(np.unique(states.round(6) + 0, axis=0, return_inverse=True)[1])[0]


def _counted(word: str, numbers: Array, chosen: Array) -> list[str]:
    """From 1, and not at all where there is only one."""
    return [f"{word} {each + 1}".strip() for each in numbers[chosen]] if numbers.any() else [""] * len(chosen)


def _polarisations(conventions: Sequence[str]) -> str:
    return "DALRHVI" if any("R is (H − iV)" in each for each in conventions) else "DARLHVI"


def _places(vectors: Array) -> Array:
    """0 to 5 along +X, −X, +Y, −Y, +Z and −Z, and 6 for a qubit that was not measured."""
    bloch = vectors[..., 1:]
    return np.where(bloch.any(axis=-1), 2 * np.abs(bloch).argmax(axis=-1) + (bloch.sum(axis=-1) < 0), 6)


def _vectors(measurement: ProductMeasurement, chosen: Array) -> Array | None:
    """The Pauli coefficients (outcomes, qubits, 4) of each factor; None unless all lie along the axes."""
    for table in measurement.tables:
        if (np.abs(table[1:]).max(axis=0) < ALIGNED * np.linalg.norm(table[1:], axis=0)).any():
            return None
    places = np.unravel_index(measurement.index[chosen], measurement.grid)
    return np.stack([table.T[place] for table, place in zip(measurement.tables, places, strict=True)], axis=1)


def _spelled(letters: Sequence[str], numbers: Array, separator: str = "") -> list[str]:
    return [separator.join(letters[each] for each in row) for row in numbers.tolist()]
