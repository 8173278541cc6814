"""The one place where inputs and the records of their outputs become a process, with the effects ρᵀ ⊗ E."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import prod

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_DIMENSION, check_size
from inregion.measurement import Measurement
from inregion.measurement.dense import DenseMeasurement
from inregion.measurement.product import ProductMeasurement
from inregion.measurement.readout import ReadoutMeasurement
from inregion.readers.columns.numbering import is_constant_within, numbered, occurrences
from inregion.readers.counting.outcomes import Outcomes, of_products
from inregion.readers.counting.rows import Rows, with_distinct_factors
from inregion.readers.counting.subsystem import as_factors, system_of
from inregion.readers.messages import NO_INPUTS, WARNING
from inregion.readers.options import Options
from inregion.readers.records import Column, Products, Records
from inregion.spaces.process import ChannelSpace, ProcessSpace
from inregion.spaces.space import Space

MAX_GATE_QUBITS = 3
_PRESERVING = (
    "The process is taken to preserve the trace: each input and basis is a setting, with a rate of its own, "
    "so no loss is seen. For a post-selected gate, give lossy=True (--lossy)."
)
_LOSSY = (
    "The process may lose some inputs more often than others. Every input is taken to have been sent at the "
    "same rate, and only the ratios of the losses are found."
)
_OWN_RATES = re.compile(r"^Each basis is a setting(?:[;.]|, and) | is a setting, with(?= the effects)")
_LOSSY_BASES = "So the total of each input and basis tells how much passed: each was run {}."
_EQUAL_TOTALS = (
    f"{WARNING}every input and basis has the same total. If each was run until it had that many counts, the "
    "losses do not show: give the time or the shots that each took."
)


def as_process(records: Records, options: Options) -> Records:
    """Checked, and with the decision whether the process may be lossy."""
    check_process(records, options)
    assert records.inputs
    rows = Rows(records := replace(records, inputs=with_distinct_factors(records.inputs)))
    # A setting of a single input has a rate of its own, which hides any loss.
    hides_losses = (rows.omits_zeros or records.setting is not None) and is_constant_within(
        rows.setting, rows.input
    )
    is_lossy = options.lossy or not hides_losses
    return replace(
        records,
        is_lossy=is_lossy,
        setting=None if is_lossy and hides_losses else records.setting,
        conventions=(
            *(
                _OWN_RATES.sub("", each) if is_lossy and hides_losses else each
                for each in records.conventions
            ),
            _LOSSY if is_lossy else _PRESERVING,
        ),
    )


def check_process(records: Records, options: Options) -> None:
    if records.inputs is None:
        raise InputError(NO_INPUTS)
    system, prepared = system_of(records), prod(each.shape[-1] for each in records.inputs.factors)
    if prepared != system.dimension:
        raise unequal_sizes(Space.of_dimension(prepared), system)
    check_gate_size(system)
    if options.qubits is not None:
        raise InputError(
            "qubits cannot keep a part of a process, since what happens to that part depends on the inputs "
            "of the other qubits; leave the option out, or make a table of the part alone"
        )


def unequal_sizes(inputs: Space, outputs: Space) -> InputError:
    return InputError(
        f"the inputs are of {inputs.description} and the outputs of {outputs.description}, but a process "
        "needs both of the same size; give an input and a measurement for every qubit"
    )


def check_gate_size(system: Space) -> None:
    if system.dimension**2 > MAX_DIMENSION and not 0 < system.qubits <= MAX_GATE_QUBITS:
        raise InputError(
            f"a process on {system.description} is beyond the limit of {MAX_GATE_QUBITS} qubits, or of "
            f"{int(MAX_DIMENSION**0.5)} levels for other systems; certify a smaller gate"
        )


def process_space(records: Records) -> Space:
    kind = ProcessSpace if records.is_lossy else ChannelSpace
    return kind.on(system_of(records).dims, numbered_from_right=records.numbered_from_right)


def durations(rows: Rows, rounds: Sequence[Column]) -> tuple[Array | None, tuple[str, ...]]:
    """How long the basis of each row was run, if all share one rate; and the sentence on it."""
    records = rows.records
    if not (records.is_lossy and rows.omits_zeros):
        return None, ()
    exposure = np.ones(len(rows.cell)) if records.exposure is None else records.exposure
    if rows.fill(rows.setting) and not rows.are_shots:
        totals = np.bincount(rows.cell, exposure)[rows.cell]
    else:  # a run leaves out the outcomes that it never saw
        listing = np.zeros_like(rows.cell) if rows.are_shots else occurrences(rows.cell)
        parts, first = numbered(rows.setting, rounds[0].codes if rounds else listing)
        if not is_constant_within(parts, exposure):
            raise InputError(
                f"{records.place(0)}: the times or shots vary, and some outcomes are not listed, so it is "
                "unclear how long each basis was run; list every outcome, with 0 where nothing was counted"
            )
        totals = np.bincount(rows.setting[first], exposure[first])[rows.setting]
    longest = np.zeros(rows.setting.max() + 1)
    np.maximum.at(longest, rows.setting, totals)
    how = "equally long" if records.exposure is None else "for the time or the shots that are given"
    said: tuple[str, ...] = (_LOSSY_BASES.format(how),)
    if records.exposure is None and not np.ptp(np.bincount(rows.setting, records.counts)):
        said += (_EQUAL_TOTALS,)
    return longest[rows.setting] / longest.max(), said


def with_inputs(measurement: Measurement, records: Records, outcomes: Outcomes) -> Measurement:
    """From the effects E of the outputs to ρᵀ ⊗ E."""
    if isinstance(measurement, ReadoutMeasurement):
        return replace(measurement, ideal=with_inputs(measurement.ideal, records, outcomes))
    assert records.inputs
    row = outcomes.like_row
    inputs = Products([each.swapaxes(1, 2) for each in records.inputs.factors], records.inputs.choices[row])
    scale = np.ones(len(row)) if records.duration is None else records.duration[row]
    levels = measurement.dimension
    is_small = levels**2 <= MAX_DIMENSION
    states = _of_qubits(inputs) if levels.bit_count() == 1 else None
    product = measurement if isinstance(measurement, ProductMeasurement) else None
    if not (product or is_small) and (found := as_factors(measurement.effects)):
        product = ProductMeasurement.of_choices(found.factors, found.choices, measurement.traces)
    if states and product and (product.offset is None or not (is_small or records.is_lossy)):
        weights = scale if product.scale is None else scale * product.scale
        both = of_products(
            [*states.factors, *product.factors],
            [*states.choices.T, *np.unravel_index(product.index, product.grid)],
            None if (weights == 1).all() else weights,
        )
        if product.offset is None:
            return both
        # ρᵀ ⊗ I is no product with an offset, but I/d has the same rate in every channel.
        assert isinstance(both, ProductMeasurement)
        return replace(both, offset=product.offset / levels)
    if not is_small:
        raise InputError(
            f"a process on {MAX_GATE_QUBITS} qubits needs inputs and effects that are products over the "
            "qubits, and no parities if it is lossy; give such counts, or certify a smaller gate"
        )
    check_size(levels**2, len(row))
    prepared = of_products(inputs.factors, inputs.choices.T, scale).effects
    effects = np.einsum("mab,mij->maibj", prepared, measurement.effects)
    return DenseMeasurement(effects.reshape(len(row), levels**2, -1))


def _of_qubits(inputs: Products) -> Products | None:
    """With a factor for each qubit, where one stands for several; None if they are entangled."""
    factors: list[Array] = []
    choices = []
    for states, chosen in zip(inputs.factors, inputs.choices.T, strict=True):
        used, numbers = np.unique(chosen, return_inverse=True)
        if (found := as_factors(states[used])) is None:
            return None
        factors += found.factors
        choices.append(found.choices[numbers])
    return Products(factors, np.hstack(choices))
