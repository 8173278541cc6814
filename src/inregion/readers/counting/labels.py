"""The rule that no column which could matter is dropped in silence.

A column that no layout understood either tells repeated measurements apart, and then they must agree,
or says something about single rows, and then it must not be an exposure.
"""

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.readers.columns.names import BLOCKS, NUMBERED_COLUMNS, find_columns, is_input_among, sounds_like
from inregion.readers.columns.numbering import is_constant_within, numbered
from inregion.readers.counting.harmless import could_be_exposure, is_serial, may_be_time, values_of
from inregion.readers.counting.letters import is_named_as_party, may_be_party, remedy_for_letters
from inregion.readers.counting.repeats import groups_agree, listings_agree
from inregion.readers.counting.rows import Rows
from inregion.readers.messages import AS_PROCESS, WARNING, listed, not_used, quoted
from inregion.readers.operators.inputs import is_input
from inregion.readers.options import ALL_OTHERS, Options
from inregion.readers.records import Column
from inregion.readers.tables.cells import letters

_LONGEST_LIST = 80  # of names in a remedy
_SAMPLE = 100


def judge_labels(rows: Rows, kept: Rows, options: Options) -> tuple[list[str], list[Column] | None]:
    """The sentences on what became of each column, and the labels that mark repeated measurements.

    Those are None if rows were mixed on purpose, so that their scatter is no noise. `kept` has the same rows,
    on the qubits that are kept.
    """
    records, said = rows.records, []
    pool = find_columns([*records.labels, *records.weights], options.pool, "pool")
    ignore = find_columns(records.labels, options.ignored, "ignore")
    if pool:
        said.append(f"Rows that differ in {listed(column.name for column in pool)} were added up, as asked.")
    if ignore:
        said.append(f"Left out, as asked: {listed(column.name for column in ignore)}.")
    blocks = [column for column in records.labels if column.name == BLOCKS]
    free = [column for column in records.labels if column not in pool + ignore + blocks]
    for column in free:
        _refuse_by_name(column, rows, options)

    pooled = numbered(np.zeros(len(records.counts), int), *(column.codes for column in pool))[0]
    for column in ignore:
        _refuse_mixed_inputs(column, rows, pooled, options)
    varying = [column for column in (*free, *records.weights) if column.varies and column not in pool]
    repeating = [column for column in varying if _tells_repeats_apart(column, kept, pooled)]
    grouping = [column for column in repeating if _forms_groups(column, rows)]
    for column in grouping:
        if sentence := _added_up(column, rows, options, agree=groups_agree(kept, column.codes, pooled)):
            said.append(sentence)
    spare = [column for column in free if column not in grouping]
    if ALL_OTHERS in options.ignore:
        said += [f"Left out, as asked: {listed(column.name for column in spare)}."] * bool(spare)
    else:
        suspects = _without_equal_intervals(spare, rows, options)
        _refuse_exposures([column for column in suspects if could_be_exposure(column, rows)], rows, options)
        said += not_used("column", [column.name for column in spare])

    if not rows.are_shots and rows.listings.max() > 1:
        known = numbered(pooled, *(column.codes for column in grouping + ignore))[0]
        if not listings_agree(rows, known):
            unasked = [column for column in repeating if column in spare and ALL_OTHERS not in options.ignore]
            for column in unasked + blocks:
                if _tells_repeats_apart(column, rows, known):
                    raise _disagreement(column, rows, options)
            said.append(
                f"{WARNING}rows that repeat a measurement disagree beyond shot noise, and were taken "
                "together. If they belong to different states, add a column that says which, and split by "
                "it."
            )
    rounds = [column for column in grouping if column in free]
    is_summed_over = rows.omits_zeros and any(
        _tells_repeats_apart(column, rows, pooled) and _forms_groups(column, rows) for column in ignore
    )
    return said, None if pool or (is_summed_over and not rounds) else rounds


def _lists_inputs(column: Column, rows: Rows, options: Options) -> bool:
    outputs = [name for name, role in rows.records.roles if role == "projector" and letters(column[0])]
    return column.varies and is_input_among(column.name, outputs) and not options.process


def _refuse_mixed_inputs(column: Column, rows: Rows, pooled: Array, options: Options) -> None:
    """Of a column that is to be left out."""
    are_inputs = _lists_inputs(column, rows, options) and all(map(is_input, column.texts[:_SAMPLE]))
    if are_inputs and _tells_repeats_apart(column, rows, pooled):
        raise InputError(
            f"{_first_change(column, rows)}: the column {quoted(column.name)} lists the inputs of a process, "
            f"and ignore would mix their outputs. If you mean that, give pool (--pool); else {AS_PROCESS}"
        )


def _refuse_by_name(column: Column, rows: Rows, options: Options) -> None:
    name = quoted(column.name)
    if _lists_inputs(column, rows, options):
        raise InputError(
            f"{_first_change(column, rows)}: the column {name} lists inputs, so this is process tomography; "
            f"{AS_PROCESS}, or read one state for each input with "
            f"{options.offer(by=column.name)}"
        )
    has_letters = may_be_party(column, rows, options)
    if has_letters or (column.varies and is_named_as_party(column, rows)):
        tells_apart = _tells_repeats_apart(column, rows, np.zeros(len(column.codes), int))
        if has_letters or (
            tells_apart and (_forms_groups(column, rows) or np.isnan(values_of(column)).all())
        ):
            remedy = remedy_for_letters(column, rows, options, tells_apart)
            raise InputError(f"{_first_change(column, rows)}: {remedy}")
    is_noise = sounds_like(column.name, "noise") and ALL_OTHERS not in options.ignore
    if is_noise and (values_of(column) > 0).any() and not column.varies:
        raise InputError(
            f"{rows.records.place(0)}: the column {name} may be a background. If it is the mean of stray "
            f"counts in a row, give {options.offer(columns=f'background={column.name}')}; if it does not "
            f"bear on the counts, give {options.offer(ignore=column.name)}"
        )


def _tells_repeats_apart(column: Column, rows: Rows, within: Array) -> bool:
    cells, first = numbered(within, rows.cell)
    return bool((column.codes != column.codes[first][cells]).any())


def _forms_groups(column: Column, rows: Rows) -> bool:
    """Whether each value marks a measurement of its own, unlike an index or a remark on single rows."""
    if len(column.texts) == len(column.codes) or (
        sounds_like(column.name, "index") and is_serial(column, rows)
    ):
        return False
    if rows.are_shots or sounds_like(column.name, "repetition"):
        return True
    blocks, first = numbered(rows.setting, column.codes)
    if rows.fill(blocks):
        return True
    if rows.omits_zeros:
        in_every_setting = len(first) == len(column.texts) * (rows.setting.max() + 1)
        return in_every_setting or not (rows.fill(rows.setting) or 4 * len(first) > 3 * len(blocks))
    # Partial runs can be compared only through outcomes that they share.
    shared = np.isin(rows.cell, rows.cell[column.codes == np.bincount(column.codes).argmax()])
    overlap = np.bincount(column.codes, shared).all()
    return bool(overlap) and not (rows.fill(rows.setting) and np.isnan(values_of(column)).all())


def _added_up(column: Column, rows: Rows, options: Options, agree: bool) -> str:
    groups = f"{len(column.texts)} groups of rows that {quoted(column.name)} tells apart"
    if column in rows.records.weights:
        if agree or _within_repetitions(column, rows):
            return ""
    elif agree:
        return f"The {groups} agree within shot noise, and were added up."
    elif sounds_like(column.name, "repetition") or ALL_OTHERS in options.ignore:
        return (
            f"{WARNING}the {groups} disagree beyond shot noise. They were added up, so the result is their "
            f"mixture; see each with {options.offer(by=column.name)}."
        )
    raise _disagreement(column, rows, options)


def _within_repetitions(column: Column, rows: Rows) -> bool:
    """Whether runs that the file names account for the column, as when each has a time of its own."""
    runs = [label.codes for label in rows.records.labels if sounds_like(label.name, "repetition")]
    return bool(runs) and not _tells_repeats_apart(column, rows, numbered(*runs)[0])


def _disagreement(column: Column, rows: Rows, options: Options) -> InputError:
    name = column.name
    remedy = f"add them up on purpose with {options.offer(pool=name)}"
    if name == NUMBERED_COLUMNS:  # they may be detectors, whose sum means nothing
        remedy = "name the columns that hold counts with columns='count=NAME' (--columns count=NAME)"
    elif name == BLOCKS:
        remedy += ". A block ends at a blank line, a comment or a repeated header"
    elif (
        rows.records.is_table
        and column not in rows.records.weights
        and could_be_exposure(column, rows)
        and may_be_time(column)
    ):
        remedy += f"; if it is a time, give {options.offer(columns=f'time={name}')}"
    return InputError(
        f"{_first_change(column, rows)}: rows that differ in {quoted(name)} disagree beyond shot noise, so "
        f"they are not one state. Split them with load_series and {options.offer(by=name)}, or {remedy}"
    )


def _refuse_exposures(columns: list[Column], rows: Rows, options: Options) -> None:
    if not columns:
        return
    names = [column.name for column in columns]
    ignore = ",".join(names) if len(",".join(names)) <= _LONGEST_LIST else ALL_OTHERS
    raise InputError(
        f"{_first_change(columns[0], rows)}: the column{'s' * (len(names) > 1)} {listed(names, 4)} may bear "
        f"on the counts. {_on_roles(columns, rows, options)}If the counts need no correction, give "
        f"{options.offer(ignore=ignore)}"
    )


def _on_roles(columns: list[Column], rows: Rows, options: Options) -> str:
    """How to give these columns a role, with an offer only where one of them is likely to have it."""
    noise = [column.name for column in columns if sounds_like(column.name, "noise")]
    unclear = [column for column in columns if not sounds_like(column.name, "other counts", "singles")]
    times = [column.name for column in unclear if may_be_time(column)]
    if not rows.records.is_table:
        return rows.records.weighting if noise or unclear else ""
    if noise:
        offer = options.offer(columns=f"background={noise[0]}")
        return f"For the mean of stray counts in a row, give {offer}. "
    if len(times) == 1 and "time" not in dict(rows.records.roles).values():
        offer = options.offer(columns=f"time={times[0]}")
        return f"If {quoted(times[0])} is the time of each count, give {offer}. "
    if unclear:
        return "Name a time, shots, a background or singles with columns (--columns). "
    has_singles = any(sounds_like(column.name, "singles") for column in columns)
    return "Singles give the accidentals beside a time and a column 'window (ns)'. " * has_singles


def _without_equal_intervals(columns: list[Column], rows: Rows, options: Options) -> list[Column]:
    """Two clocks are each harmless, but their difference is an exposure."""
    starts, ends = (
        [one for one in columns if one.varies and sounds_like(one.name, kind)] for kind in ("start", "end")
    )
    if not (starts and ends) or rows.are_shots:
        return columns
    durations = values_of(ends[0]) - values_of(starts[0])
    if not is_constant_within(rows.rate, durations, tolerance=1e-3):
        both = f"{starts[0].name},{ends[0].name}"
        raise InputError(
            f"{rows.records.place(0)}: the counts from {quoted(starts[0].name)} to {quoted(ends[0].name)} "
            "may span unequal times; add their difference as a column 'time', and give "
            f"{options.offer(ignore=both)}"
        )
    return [column for column in columns if column not in (starts[0], ends[0])]


def _first_change(column: Column, rows: Rows) -> str:
    return rows.records.place(int((column.codes != column.codes[0]).argmax()))
