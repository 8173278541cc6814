"""Read a source of counts: its layout makes records, `counting` makes counts, and those are checked once."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar

from inregion.data.checks import checked
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers.counting.calibration import check_calibratable
from inregion.readers.counting.counts import count, split
from inregion.readers.counting.parties import data_with_dims, records_with_dims
from inregion.readers.counting.subsystem import qubits_of
from inregion.readers.counting.unpacking import records_of
from inregion.readers.messages import NO_INPUTS, listed, quoted, within
from inregion.readers.options import Options, as_path, parse_options
from inregion.readers.records import Records, Several
from inregion.readers.remedies import completed, with_process
from inregion.readers.sources import calibration_source, read_source
from inregion.readers.tables.readout import read_readout
from inregion.spaces.process import ChannelSpace, ProcessSpace

Names = str | Iterable[str] | None
Reading = tuple[CountData, Sequence[tuple[str, str]]]  # with the name and the role of each column
Result = TypeVar("Result")
_SMALL_FILE = 2**20  # bytes, which can be read again in no time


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
    alphabet: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    labels: Names = None,
    shots: int | None = None,
    calibration_shots: int | None = None,
    mean_of: int | None = None,
    at: str | None = None,
    dims: str | Iterable[int] | None = None,
    process: bool = False,
    lossy: bool = False,
) -> CountData:
    """Read the counts of one state or process and the measurement that produced them, and check them.

    Args:
        source: The path of a file in any format of docs/formats.md; a DataFrame; a dict of count dicts;
            Qiskit's `ExperimentData` or its `.data()`; a mapping with `counts`, either `effects` (M, D, D)
            or `kets` (M, D), and optionally `setting` and `inputs`; a tuple
            `(effects or kets, counts[, setting])`; or a `CountData`.
        conf: The conf file of Kwiat data that are split into two files.
        circular: "plus" if R is (H + iV)/√2 in a table of projectors, "minus" if it is (H − iV)/√2.
        columns: The roles of columns whose names do not tell them, as "basis=Setting,count=N" or a dict.
            One column a party is "projector=Alice+Bob".
        pool: Columns whose rows are added up on purpose, as "run,day" or a list.
        ignore: Columns that are left out on purpose; "*" stands for all that have no role.
        plates: The order in which light meets the wave plates, "qwp-hwp" or "hwp-qwp".
        bit_order: The end of an outcome, "left" or "right", that belongs to the first letter of its basis.
        calibration: A readout calibration: a table `prepared,outcome,count`, or
            `{prepared: {outcome: count}}`.
        qubits: The qubits to keep, numbered from 0 on the left, as [0, 2] or "0,2".
        alphabet: Your own labels for one party, as a dict or a JSON file. Each names a ket, or a basis as
            the list of its outcomes' kets.
        labels: The projectors or bases of a file without labels, in their order, as "HH,HV,VH" or a list.
        shots: The shots behind each probability or expectation value, if the file does not say.
        calibration_shots: The same for each preparation of a calibration.
        mean_of: Each count is the mean of this many.
        at: Where the counts are inside JSON, as "results/device/raw", or the name of a sheet.
        dims: The levels of each subsystem, as [3, 3] or "3x3", where the source does not name its parties.
            For a process, those of the system that it acts on.
        process: The source has the input of each count, and is the tomography of a process.
        lossy: A process that may lose some inputs more often than others, so that all rows share one rate.
            A table of projectors is always read so.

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
        alphabet=alphabet,
        labels=labels,
        shots=shots,
        calibration_shots=calibration_shots,
        mean_of=mean_of,
        at=at,
        dims=dims,
        process=process,
        lossy=lossy,
    )
    return _explained(_single, source, options)[0]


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
    for label, member in series_members(source, by, **options).items():
        if isinstance(member, InputError):
            raise member
        series[label] = member
    return series


def series_members(source: Any, by: Names = None, **options: Any) -> dict[str, CountData | InputError]:
    """Like `load_series`, but a state that cannot be read gives its error and loses no other."""
    found = readings(source, True, by=by, **options)
    return {label: each if isinstance(each, InputError) else each[0] for label, each in found.items()}


def readings(source: Any, is_series: bool, **keywords: Any) -> dict[str, Reading | InputError]:
    """The states of a series, or a single one under the label ""."""
    options = parse_options(**keywords)
    return _explained(_members, source, options) if is_series else {"": _explained(_single, source, options)}


def _explained(read: Callable[[Any, Options], Result], source: Any, options: Options) -> Result:
    """A refusal begins with the name of the file, and names all that the file needs."""
    source = as_path(source) if isinstance(source, str | os.PathLike) else source
    with _named(source):
        try:
            return read(source, options)
        except InputError as error:
            if isinstance(source, Path) and not (source.is_file() and source.stat().st_size <= _SMALL_FILE):
                raise
            again = partial(read, source)
            raise InputError(with_process(completed(str(error), options, again), options, again)) from None


def _named(source: Any) -> AbstractContextManager[None]:
    return within(source) if isinstance(source, Path) else nullcontext()


def _single(source: Any, options: Options) -> Reading:
    content: Any = read_source(source, options)
    if isinstance(content, Several):
        if len(content.members) != 1:
            one = (
                f", or read one with {options.offer(at=next(iter(content.members)))}"
                if content.are_places
                else ""
            )
            raise InputError(
                f"these data hold {content.kind}, and not one {_noun(options)}. Split them with load_series "
                f"(--series), and pick among its keys {listed(content.members, 4)}{one}"
            )
        [content] = content.members.values()
    return _Counter(source, options).reading(content)


def _members(source: Any, options: Options) -> dict[str, Reading | InputError]:
    content, counter = read_source(source, options), _Counter(source, options)
    members: Mapping[str, Records | InputError]
    if isinstance(content, Several) and options.by:
        raise InputError(f"these data hold {content.kind}; split them without by (with --series for --by)")
    if isinstance(content, Several):
        members = content.members
    elif options.by:
        members = split(records_of(content) if isinstance(content, CountData) else content, options.by)
    else:
        counter.reading(content)  # its refusal may name the column
        raise InputError(
            f"these data hold one {_noun(options)}; use load, or name a column to split with by (--by)"
        )
    found: dict[str, Reading | InputError] = {}
    for label, records in members.items():
        try:
            with _named(source), within(f"{_noun(options)} {quoted(label)}"):
                found[label] = counter.reading(records)
        except InputError as error:
            found[label] = error
    return found


def _noun(options: Options) -> str:
    return "process" if options.process else "state"


def _check_kind(data: CountData, options: Options) -> None:
    """Counts that were read before know what they are."""
    if options.process and not isinstance(data.space, ProcessSpace):
        raise InputError(f"{NO_INPUTS}, and are those of a state")
    if options.lossy and isinstance(data.space, ChannelSpace):
        raise InputError(
            "these data were read as a process without losses; give lossy with the original files"
        )


class _Counter:
    """What the states of one source share."""

    def __init__(self, source: Any, options: Options) -> None:
        self._name, self._options = source.name if isinstance(source, Path) else "", options
        self._calibration = cache(self._read_calibration)

    def reading(self, content: Records | CountData | InputError) -> Reading:
        if isinstance(content, InputError):
            raise content
        options, name = self._options, self._name
        if isinstance(content, CountData):
            name = name or content.source
            _check_kind(content, options)
            if not (
                options.pool
                or options.ignored
                or options.qubits
                or options.mean_of
                or options.calibration is not None
            ):
                return data_with_dims(checked(content.changed(source=name)), options.dims), ()
            content = records_of(checked(content))
        content = records_with_dims(content, options.dims)
        if options.calibration is not None:
            if not qubits_of(content):
                check_calibratable(content)
            calibration, said = self._calibration(qubits_of(content))
            said += ("The calibration that was given replaces the file's own.",) * (
                content.calibration is not None
            )
            content = replace(content, calibration=calibration, conventions=content.conventions + said)
        return checked(count(content, options).changed(source=name)), content.roles

    def _read_calibration(self, qubits: int) -> Any:
        given = self._options.calibration
        with within(
            f"the calibration {given}" if isinstance(given, str | os.PathLike) else "the calibration"
        ):
            return read_readout(calibration_source(given), qubits, self._options)
