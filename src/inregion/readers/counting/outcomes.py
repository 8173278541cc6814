"""List the outcomes that the records stand for, with their measurement."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.limits import MAX_DIMENSION, check_product_size, check_size
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.pauli import PAULIS
from inregion.measurement.product import ProductMeasurement
from inregion.readers.columns.numbering import numbered, occurrences
from inregion.readers.counting.exposures import relative
from inregion.readers.counting.rows import Rows, outcome_numbers
from inregion.readers.records import Bases, Dense, Parities, Records


@dataclass(frozen=True)
class Outcomes:
    measurement: Measurement
    setting: Array  # (M,)
    of_row: Array  # (R,), the outcome to which each row belongs

    def sums(self, values: Array) -> Array:
        return np.bincount(self.of_row, values, len(self.setting))

    @property
    def like_row(self) -> Array:
        """For each outcome a row of its own, or else, if it is not listed, one of its basis."""
        rows, of_setting = np.arange(len(self.of_row)), np.zeros(self.setting.max() + 1, np.int64)
        of_setting[self.setting[self.of_row]] = rows
        found = of_setting[self.setting]
        found[self.of_row] = rows
        return found


def outcomes_of(records: Records) -> Outcomes:
    measured, setting = records.measured, Rows(records).setting
    if isinstance(measured, Bases):
        return _of_bases(measured, setting, records.exposure)
    if isinstance(measured, Parities):
        return _of_parities(measured, setting, records.exposure)
    scale = relative(records.exposure, setting)
    if isinstance(measured, Dense):
        effects = measured.effects if scale is None else measured.effects * scale[:, None, None]
        return Outcomes(DenseMeasurement(effects), setting, np.arange(len(setting)))
    return Outcomes(
        of_products(measured.factors, measured.choices.T, scale), setting, np.arange(len(setting))
    )


def _of_bases(bases: Bases, basis: Array, exposure: Array | None) -> Outcomes:
    """The bases in the order of their first rows, each with all its outcomes in binary order."""
    basis_of_row, first = numbered(basis)
    choices = bases.choices[first]
    numbers = outcome_numbers(Bases(bases.analysers, choices, choices)).astype(np.int64)
    sizes = numbers.prod(axis=1)
    check_product_size([1] * len(bases.analysers), int(sizes.sum()))
    strides = sizes[:, None] // numbers.cumprod(axis=1)
    setting = np.arange(len(first)).repeat(sizes)
    within, of_row = occurrences(setting), (sizes.cumsum() - sizes)[basis_of_row]
    factors, chosen = [], []
    for qubit, analysers in enumerate(bases.analysers):
        of_row += strides[basis_of_row, qubit] * bases.outcomes[:, qubit]
        starts = np.cumsum([0, *map(len, analysers)])[choices[:, qubit]]
        factors.append(np.concatenate(list(analysers)))
        factor = starts[setting] + within // strides[setting, qubit] % numbers[setting, qubit]
        chosen.append(factor.astype(np.min_scalar_type(len(factors[-1]))))
    scale = None if exposure is None else relative(np.bincount(of_row, exposure), setting)
    return Outcomes(of_products(factors, chosen, scale), setting, of_row)


def _of_parities(parities: Parities, string: Array, exposure: Array | None) -> Outcomes:
    string_of_row, first = numbered(string)
    setting, of_row = np.arange(len(first)).repeat(2), 2 * string_of_row + parities.outcomes
    weights = None if exposure is None else relative(np.bincount(of_row, exposure), setting)
    halves = np.full(len(setting), 0.5) if weights is None else weights / 2
    measurement = ProductMeasurement.of_choices(
        [PAULIS] * parities.choices.shape[1],
        parities.choices[first][setting],
        scale=halves * np.tile([1, -1], len(first)),
        offset=halves,
    )
    return Outcomes(measurement, setting, of_row)


def of_products(
    factors: Sequence[Array], choices: Sequence[Array] | Array, scale: Array | None
) -> Measurement:
    """Without the factors that no outcome has. `choices` is (n, M)."""
    used = [np.bincount(chosen, minlength=len(own)) > 0 for own, chosen in zip(factors, choices, strict=True)]
    factors = [np.asarray(own, complex)[mask] for own, mask in zip(factors, used, strict=True)]
    renumbered = [
        (mask.cumsum() - 1).astype(np.min_scalar_type(len(mask)))[chosen]
        for mask, chosen in zip(used, choices, strict=True)
    ]
    levels, outcomes = factors[0].shape[-1], len(renumbered[0])
    dimension = levels ** len(factors)
    is_filled = prod(map(len, factors)) <= max(outcomes * dimension, 7 ** len(factors))
    if levels == 2 and (dimension > MAX_DIMENSION or is_filled):
        return ProductMeasurement.of_choices(factors, np.stack(renumbered, axis=1), scale)
    # Rows that hardly share a ket, such as random ones, would leave their grid nearly empty.
    # Products are of qubits alone, so the effects of qudits are written out too.
    check_size(dimension, outcomes)
    effects = (np.ones(outcomes) if scale is None else scale)[:, None, None]
    for own, chosen in zip(factors, renumbered, strict=True):
        effects = np.einsum("mab,mij->maibj", effects, own[chosen]).reshape(
            outcomes, levels * effects.shape[1], -1
        )
    return DenseMeasurement(effects)
