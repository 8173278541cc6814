"""Turn the records of one state into `CountData`, and split those of several."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.measurement.readout import ReadoutMeasurement
from inregion.readers.columns.names import find_columns
from inregion.readers.columns.numbering import numbered
from inregion.readers.counting.calibration import calibration_of, check_calibratable
from inregion.readers.counting.exposures import (
    COUNTED,
    background_noise,
    with_background,
    without_idle_exposure,
)
from inregion.readers.counting.labels import judge_labels
from inregion.readers.counting.outcomes import outcomes_of
from inregion.readers.counting.process import as_process, durations, process_space, with_inputs
from inregion.readers.counting.rounds import added_rounds, round_labels, with_own_rates
from inregion.readers.counting.rows import Rows, added_up, take, with_distinct_factors
from inregion.readers.counting.subsystem import check_qubits, kept_bases, subsystem
from inregion.readers.counting.unmeasured import unmeasured, without_identity, without_unmeasured_bases
from inregion.readers.messages import quoted
from inregion.readers.options import Options
from inregion.readers.records import Bases, Products, Records, refuse_faults
from inregion.spaces.space import Space

MAX_MEMBERS = 4096


def count(records: Records, options: Options) -> CountData:
    """Unchecked. Of `options.calibration` nothing is read: it must be in the records by now."""
    refuse_faults(records.faults, records.place)
    if not len(records.counts):
        raise InputError("there are no counts at all; give data in which something was detected")
    if options.process:
        records = as_process(records, options)
    check_qubits(records, options.qubits)
    rows = Rows(_tidied(_totals(records, options.mean_of)))
    on_labels, grouping = judge_labels(rows, _on_kept_qubits(rows, options.qubits), options)
    said = (*rows.records.conventions, *_on_listing(rows), *on_labels)
    rounds = [] if grouping is None else round_labels(rows, grouping)
    duration, on_duration = durations(rows, rounds)
    records = replace(
        without_idle_exposure(rows),
        conventions=said + on_duration,
        labels=rounds,
        weights=(),
        duration=duration,
    )
    if options.pool and not rows.omits_zeros:
        records = added_up(records, rows.cell)
    records = with_own_rates(without_unmeasured_bases(records))
    if options.qubits is not None:
        records = subsystem(records, options.qubits)
    return _data(without_identity(records), options.qubits, background_noise(rows))


def split(records: Records, by: tuple[str, ...]) -> dict[str, Records]:
    """The records of each value of the columns, as the file writes it."""
    columns = find_columns(records.labels, by, "by")
    member, first = numbered(*(column.codes for column in columns))
    name = quoted(",".join(column.name for column in columns))
    if len(first) > MAX_MEMBERS:
        raise InputError(
            f"{name} has {len(first):,} values, beyond the limit of {MAX_MEMBERS:,} states; "
            "name the column that tells the states apart"
        )
    labels = [column for column in records.labels if column not in columns]
    rest = replace(
        records, labels=labels, conventions=(*records.conventions, f"The rows were split by {name}.")
    )
    members = {}
    for rows in np.split(np.argsort(member, kind="stable"), np.cumsum(np.bincount(member))[:-1]):
        values = [column[rows[0]] for column in columns]
        label = ",".join(values)
        if not all(values) or label in members:  # a blank often means "as above", which would be a guess
            raise InputError(f"{records.place(int(rows[0]))}: {name} names no state; fill it in on every row")
        members[label] = take(rest, rows)
    return members


def _totals(records: Records, mean_of: int | None) -> Records:
    """The events behind counts that are each the mean of several."""
    if mean_of is None:
        return records
    if Rows(records).are_shots:
        raise InputError("mean_of belongs to counts, but these rows are single shots; leave the option out")

    def total(means: Array) -> Array:
        sums = means * mean_of
        return np.where(np.isclose(sums, sums.round(), rtol=1e-12, atol=0), sums.round(), sums)

    return replace(
        records,
        counts=total(records.counts),
        background=None if records.background is None else total(records.background),
        conventions=(
            *records.conventions,
            f"Each count was the mean of {mean_of:,}, and was multiplied by that.",
        ),
    )


def _on_listing(rows: Rows) -> Iterator[str]:
    if not rows.records.is_table or rows.are_shots:
        return
    if rows.omits_zeros and (rows.cells_listed < rows.cells_wanted).any():
        yield "Outcomes that are not listed have zero counts."
    if rows.listings.max() > 1 and rows.omits_zeros:
        yield "The counts of repeated rows were added up."
    elif rows.listings.max() > 1 and rows.records.exposure is None:
        yield "A projector that is listed again was measured again, for the same time."


def _tidied(records: Records) -> Records:
    """With one number for each different factor, so that equal effects are seen to be equal."""
    if records.background is not None and not records.background.any():
        records = replace(records, background=None)
    if isinstance(records.measured, Products):
        records = replace(records, measured=with_distinct_factors(records.measured))
    return records


def _on_kept_qubits(rows: Rows, kept: tuple[int, ...] | None) -> Rows:
    """Outcomes of fifty qubits never repeat, but those of the kept ones do."""
    measured = rows.records.measured
    if kept is None or not isinstance(measured, Bases):
        return rows
    if not rows.are_shots and (4 * rows.cells_listed > rows.cells_wanted).any():
        return rows
    return Rows(replace(rows.records, measured=kept_bases(measured, kept)))


def _data(records: Records, kept: tuple[int, ...] | None, noise: float) -> CountData:
    """`noise` is that of the background, and the records' only label is their round."""
    outcomes = outcomes_of(records)
    measurement, counts, said = outcomes.measurement, outcomes.sums(records.counts), records.conventions
    if records.calibration is not None:
        check_calibratable(records)
        calibration, sentence = calibration_of(records.calibration, kept)
        measurement, said = ReadoutMeasurement(measurement, calibration), (*said, sentence)
    # A background is scaled by the rate: in a lossy process that of the whole, and else that of an output.
    setting = outcomes.setting if records.duration is None else np.zeros_like(outcomes.setting)
    if records.is_lossy:
        measurement = with_inputs(measurement, records, outcomes)
    background = None
    if records.background is not None:
        measurement, background = with_background(
            measurement, counts, setting, outcomes.sums(records.background), noise
        )
        said += (COUNTED,) * (noise > 0)
    if records.inputs and not records.is_lossy:
        measurement = with_inputs(measurement, records, outcomes)
    rounds, on_rounds = added_rounds(records, outcomes)
    empty = np.bincount(setting, counts) == 0
    if empty.any():
        first = int(empty[setting[outcomes.of_row]].argmax())
        said += (unmeasured(int(empty.sum()), records.place(first)),)
    space = Space(records.dims) if records.dims and kept is None else None
    return CountData(
        measurement,
        counts,
        setting,
        said + on_rounds,
        space=process_space(records) if records.inputs else space,
        rounds=rounds,
        background=background,
        letters=records.letters,
    )
