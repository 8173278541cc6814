"""Read a source of counts: its layout makes records, `counting` makes counts, and those are checked once."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from inregion.data.checks import checked
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers.counting.counts import count, split
from inregion.readers.counting.subsystem import qubits_of
from inregion.readers.counting.unpacking import records_of
from inregion.readers.messages import listed, quoted, within
from inregion.readers.options import Options, as_path, parse_options
from inregion.readers.records import Records, Several
from inregion.readers.sources import calibration_source, read_source
from inregion.readers.tables.readout import read_readout

Names = str | Iterable[str] | None


def load(
    source: Any,
    *,
    conf: str | os.PathLike[str] | None = None,
    circular: str = "plus",
    columns: str | Mapping[str, Any] | None = None,
    pool: Names = None,
    ignore: Names = None,
    plates: str = "qwp-hwp",
    bit_order: str = "left",
    calibration: Any = None,
    qubits: str | Iterable[int] | None = None,
) -> CountData:
    """Read the counts of one state and the measurement that produced them, and check them.

    Args:
        source: The path of a file in any format of docs/formats.md; a DataFrame; a dict of count dicts;
            Qiskit's `ExperimentData` or its `.data()`; a mapping with `counts`, either `effects` (M, D, D)
            or `kets` (M, D), and optionally `setting`; a tuple `(effects or kets, counts[, setting])`;
            or a `CountData`.
        conf: The conf file of Kwiat data that are split into two files.
        circular: "plus" if R is (H + iV)/√2 in a table of projectors, "minus" if it is (H − iV)/√2.
        columns: The roles of columns whose names do not tell them, as "basis=Setting,count=N" or a dict.
            One column a party is "projector=Alice+Bob".
        pool: Columns whose rows are added up on purpose, as "run,day" or a list.
        ignore: Columns that are left out on purpose.
        plates: The order in which light meets the wave plates, "qwp-hwp" or "hwp-qwp".
        bit_order: The end of an outcome, "left" or "right", that belongs to the first letter of its basis.
        calibration: A readout calibration: a table `prepared,outcome,count`, or
            `{prepared: {outcome: count}}`.
        qubits: The qubits to keep, numbered from 0 on the left, as [0, 2] or "0,2".

    Raises:
        InputError: With the file, the line and the remedy.
    """
    options = parse_options(
        conf=conf,
        circular=circular,
        columns=columns,
        pool=pool,
        ignore=ignore,
        plates=plates,
        bit_order=bit_order,
        calibration=calibration,
        qubits=qubits,
    )
    reading = _Reading(source, options)
    with reading.named():
        content: Any = read_source(reading.source, options)
        if isinstance(content, Several):
            if len(content.members) != 1:
                raise InputError(
                    f"these data hold {content.kind}, and not one state. Split them with load_series "
                    f"(--series), and pick among its keys {listed(content.members, 4)}"
                )
            [content] = content.members.values()
        return reading.data(content)


def load_series(source: Any, *, by: Names = None, **options: Any) -> dict[str, CountData]:
    """Read the counts of several states.

    Args:
        source: As for `load`.
        by: The column whose values tell the states apart. Leave it out for a source that holds several
            by nature: a batch, parallel or conditional experiment of Qiskit, or a workbook of several sheets.
        **options: The keywords of `load`, which hold for every state.

    Returns:
        The counts of each value, as the file writes it, in the order of the file.

    Raises:
        InputError: For the first state that cannot be read.
    """
    series = {}
    for label, member in _members(source, parse_options(by=by, **options)):
        if isinstance(member, InputError):
            raise member
        series[label] = member
    return series


def series_members(source: Any, by: Names = None, **options: Any) -> dict[str, CountData | InputError]:
    """Like `load_series`, but a state that cannot be read gives its error and loses no other."""
    return dict(_members(source, parse_options(by=by, **options)))


def _members(source: Any, options: Options) -> Iterator[tuple[str, CountData | InputError]]:
    reading = _Reading(source, options)
    with reading.named():
        content = read_source(reading.source, options)
        members: Mapping[str, Records | InputError]
        if isinstance(content, Several) and options.by:
            raise InputError(
                f"these data hold {content.kind}; split them without by (with --series for --by)"
            )
        if isinstance(content, Several):
            members = content.members
        elif options.by:
            members = split(records_of(content) if isinstance(content, CountData) else content, options.by)
        else:
            reading.data(content)  # its refusal may name the column
            raise InputError("these data hold one state; use load, or name a column to split with by (--by)")
    for label, records in members.items():
        member: CountData | InputError
        try:
            with reading.named(), within(f"state {quoted(label)}"):
                member = reading.data(records)
        except InputError as error:
            member = error
        yield label, member


class _Reading:
    """What the states of one source share."""

    def __init__(self, source: Any, options: Options) -> None:
        self.source = as_path(source) if isinstance(source, str | os.PathLike) else source
        self._options = options
        self._calibration = cache(self._read_calibration)

    def named(self) -> AbstractContextManager[None]:
        return within(self.source) if isinstance(self.source, Path) else nullcontext()

    def data(self, content: Records | CountData | InputError) -> CountData:
        if isinstance(content, InputError):
            raise content
        options, name = self._options, self.source.name if isinstance(self.source, Path) else ""
        if isinstance(content, CountData):
            name = name or content.source
            if not (options.pool or options.ignore or options.qubits or options.calibration is not None):
                return checked(content.changed(source=name))
            content = records_of(checked(content))
        if options.calibration is not None:
            calibration, said = self._calibration(qubits_of(content.measured))
            said += ("The calibration that was given replaces the file's own.",) * (
                content.calibration is not None
            )
            content = replace(content, calibration=calibration, conventions=content.conventions + said)
        return checked(count(content, options).changed(source=name))

    def _read_calibration(self, qubits: int) -> Any:
        given = self._options.calibration
        with within(
            f"the calibration {given}" if isinstance(given, str | os.PathLike) else "the calibration"
        ):
            return read_readout(calibration_source(given), qubits, self._options.bit_order)
