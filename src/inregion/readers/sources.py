"""Recognise a source by its content, and hand it to the reader of its layout."""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers import qiskit
from inregion.readers.counting.process import check_gate_size
from inregion.readers.counting.subsystem import check_qubits, system_of
from inregion.readers.explicit import arrays
from inregion.readers.explicit.data_nc import read_data_nc
from inregion.readers.explicit.numpy_files import read_npz
from inregion.readers.explicit.tomographer import read_tomographer
from inregion.readers.kwiat import assignments
from inregion.readers.kwiat.matrix import read_assigned, read_columns
from inregion.readers.kwiat.records import read_records
from inregion.readers.messages import listed, quoted, within
from inregion.readers.options import Options, as_path
from inregion.readers.parsing.literals import is_literal, parse_literal
from inregion.readers.parsing.text import MAX_TABLE_BYTES, check_cells, check_length, first_bytes, read_text
from inregion.readers.places import counts_elsewhere, is_numbers, no_counts, part_at
from inregion.readers.records import Records, Several
from inregion.readers.tables.cells import UNCALCULATED
from inregion.readers.tables.delimited import split_text
from inregion.readers.tables.dicts import dict_tables, rows_table
from inregion.readers.tables.finding_inputs import are_inputs, stacked
from inregion.readers.tables.frames import frame_grid, is_frame
from inregion.readers.tables.grid import Grid, as_cell, grid_of, without_rules
from inregion.readers.tables.header import find_table, heads_numbers
from inregion.readers.tables.layouts import OwnLabelsError, read_table
from inregion.readers.tables.marking import marked_grid, marked_objects
from inregion.readers.tables.printed import printed_table
from inregion.readers.tables.readout import SHAPE
from inregion.readers.tables.shadows import read_shadows
from inregion.readers.tables.shorthand import without_slashes
from inregion.readers.tables.spreadsheet import is_workbook, refuse_uncalculated, sheet_grids
from inregion.readers.tables.table import Table
from inregion.readers.tables.transposed import upright
from inregion.readers.tables.unlabelled import GIVE_LABELS, labelled_table, no_labels

Content = Records | Several | CountData  # arrays and data.nc are counts already

_FORMATS = "a table (CSV, text, xlsx), Kwiat text or JSON, Qiskit JSON, a MAT file, an .npz file or a data.nc"
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel file; save it as xlsx or CSV",
    b"\x93NUMPY": "an .npy file holds a single array; save counts with effects or kets in an .npz file",
    b"\x1f\x8b": "this file is compressed; unpack it first",
    b"\x80": "this looks like a pickle, which is never loaded; save the data as JSON or as an .npz file",
}
_KWIAT_KEYS = {"n_qubits", "n_detectors_per_qubit", "measurement_states"}
_OPENING = 2**17  # of a long text, this much tells its kind


def read_source(source: Any, options: Options) -> Content:
    """An alphabet of qubits may name the inputs of a process alone, beside outputs in built-in letters."""
    if not (options.process and options.alphabet and options.alphabet.levels == 2):
        return _from_any(source, options)
    try:
        content = _from_any(source, replace(options, alphabet=None))
    except OwnLabelsError:
        return _from_any(source, options)
    except InputError as refusal:
        try:
            return _from_any(source, options)
        except InputError as further:
            if str(further) == str(refusal):
                raise
            raise InputError(
                f"{further}. If the alphabet is for the inputs alone, the fault is another: {refusal}"
            ) from None
    members = content.members.values() if isinstance(content, Several) else [content]
    is_table = any(isinstance(each, Records) and each.roles for each in members)
    return content if is_table else _from_any(source, options)


def _from_any(source: Any, options: Options) -> Content:
    if isinstance(source, Path):
        return _from_file(source, options)
    if is_frame(source):
        return _from_grid(frame_grid(source), options)
    if isinstance(source, CountData):
        options.refuse_all_but()
        return source
    return _from_objects(source, options)


def calibration_source(source: Any) -> Any:
    """The grid or the dict of a readout calibration."""
    if is_frame(source):
        return frame_grid(source)
    if not isinstance(source, str | os.PathLike):
        return source
    path = as_path(source)
    if _first_bytes(path).startswith(b"PK") and is_workbook(path):
        grids = [
            grid
            for grid in sheet_grids(path).values()
            if sum(len(row.number_columns) > 2 for row in grid.head) > 1
        ]
        return grids[0] if len(grids) == 1 else None
    text = read_text(path, SHAPE)
    return parse_literal(text) if is_literal(text) else split_text(text)


def _first_bytes(path: Path) -> bytes:
    start = first_bytes(path)
    for signature, fault in _REFUSED.items():
        if start.startswith(signature):
            raise InputError(fault)
    return start


def _from_file(path: Path, options: Options) -> Content:
    start = _first_bytes(path)
    read: Callable[[Path], Content]
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if is_workbook(path):
            return _from_sheets(sheet_grids(path), options)
        read = partial(read_npz, process=options.process)
    elif start.startswith((b"\x89HDF", b"CDF\x01", b"CDF\x02")):
        read = read_data_nc
    elif start[124:] in (b"\0\1IM", b"\0\2IM", b"\1\0MI"):
        read = read_tomographer
    else:
        content = _from_text(read_text(path, _FORMATS, MAX_TABLE_BYTES), options)
        return _from_grid(content, options) if isinstance(content, Grid) else content
    options.refuse_all_but()
    return read(path)


def _from_text(text: str, options: Options) -> Content | Grid:
    """A grid is handed back, so that the memory of a long text is free before the grid is read."""
    if is_literal(text):
        return _from_objects(parse_literal(text), options, is_file=True)
    if assignments.is_assignments(text[: 8 * _OPENING]):
        options.refuse_all_but("conf")
        check_length(len(text))
        return read_assigned(assignments.parse(text, earlier=_conf(options)))
    if len(text) > 32 * _OPENING:
        _refuse_too_many_qubits(text[:_OPENING].rpartition("\n")[0], options)
    if not options.labels and (table := printed_table(text)):
        return read_table(table, options)
    return read_shadows(text, options) or split_text(text, options)


def _refuse_too_many_qubits(opening: str, options: Options) -> None:
    """Before the rest of a long file is read."""
    sample = None
    with suppress(InputError):
        sample = _from_text(opening, options)
        sample = _from_grid(sample, options) if isinstance(sample, Grid) else sample
    if isinstance(sample, Records) and options.process:
        check_gate_size(system_of(sample))
    elif isinstance(sample, Records):
        check_qubits(sample, options.qubits)


def _from_objects(source: Any, options: Options, is_file: bool = False) -> Content:
    if options.at is None or not isinstance(source, Mapping | list | tuple):
        return _from_part(source, options, options, is_file)
    content = _from_part(part_at(source, options), replace(options, at=None), options, is_file=True)
    return _saying(content, f"Only the part at {options.at!r} was read.")


def _from_part(source: Any, options: Options, given: Options, is_file: bool) -> Content:
    """`given` still has the place of this part, which `options` has used up."""
    if qiskit.is_experiment(source):
        options.refuse_all_but()
        return qiskit.read_experiment(source, options)
    if options.labels and (grid := _grid_of_numbers(source)):
        return _from_grid(grid, options)
    marked = marked_objects(source, options.alphabet) if options.alphabet else source
    if isinstance(source, Mapping):
        if len(_KWIAT_KEYS & source.keys()) > 1 or "measurement_states" in source:
            options.refuse_all_but("conf")
            return read_records(dict(source), _conf(options))
        are_arrays = bool({"effects", "kets"} & source.keys())
        if not are_arrays and (tables := dict_tables(marked, options)):
            _refuse_labels(options)
            readers = {name: partial(read_table, table, options) for name, table in tables.items()}
            return _one_or_several(
                readers,
                f"the counts of {len(tables)} {'processes' if options.process else 'states'}",
                given.at is None,
            )
        if not are_arrays and (refusal := counts_elsewhere(source, given)):
            raise refusal
        if is_file and _KWIAT_KEYS & source.keys():
            return read_records(dict(source), _conf(options))
        if is_file or options.alphabet:
            raise no_counts(source)
        options.refuse_all_but()
        return arrays.read_arrays(source, options.process)
    if isinstance(source, list | tuple):
        first = source[0] if source else {}
        is_qiskit = isinstance(first, Mapping) and (not source or {"metadata", "counts"} & first.keys())
        if not (is_qiskit and "metadata" in first) and (table := rows_table(marked)):
            _refuse_labels(options)
            return read_table(table, options)
        if not is_qiskit and (is_file or isinstance(first, Mapping)):
            raise counts_elsewhere(source, given) or no_counts(source)
        options.refuse_all_but()
        return qiskit.read_circuits(source, options) if is_qiskit else arrays.from_tuple(tuple(source))
    raise InputError(
        f"counts cannot be read from {quoted(type(source).__name__)}; give a path, a DataFrame, a dict of "
        "count dicts, (effects, counts), or Qiskit's ExperimentData"
    )


def _refuse_labels(options: Options) -> None:
    if options.labels:
        raise InputError("these counts have labels already; leave out labels (--labels)")


def _grid_of_numbers(source: Any) -> Grid | None:
    values = source.tolist() if isinstance(source, np.ndarray) else source
    if not is_numbers(values, fewest=1):
        return None
    rows = (row if isinstance(row, list | tuple) else [row] for row in values)
    return grid_of(((number, list(map(as_cell, row))) for number, row in enumerate(rows, 1)), "entry")


def _saying(content: Content, sentence: str) -> Content:
    if isinstance(content, Records):
        return replace(content, conventions=(*content.conventions, sentence))
    return content


def _from_sheets(grids: dict[str, Grid], options: Options) -> Content:
    counted = {
        title: grid for title, grid in grids.items() if _holds_counts(marked_grid(grid, options), options)
    }
    if options.at is not None:
        if options.at not in grids:
            offers = " or ".join(options.offer(at=title) for title in list(counted or grids)[:3])
            raise InputError(
                f"at names {quoted(options.at)}, but the sheets are {listed(grids)}; give {offers}"
            )
        content = _from_grid(grids[options.at], replace(options, at=None))
        return _saying(content, f"Only the sheet {options.at!r} was read.")
    if not counted:
        return _from_grid(max(grids.values(), key=len, default=split_text("")), options)
    if options.process and not options.labels:
        tables = {title: table for title, grid in counted.items() if (table := _table_of(grid, options))}
        if len(tables) == len(counted) and are_inputs(tables, options):
            return read_table(stacked(tables), options)
    readers = {title: partial(_from_grid, grid, options) for title, grid in counted.items()}
    return _one_or_several(readers, f"counts on the sheets {listed(counted, 4)}")


def _holds_counts(grid: Grid, options: Options) -> bool:
    """Notes may hold a row that looks like counts, but hardly two; a table on its side has only one."""
    if sum(UNCALCULATED in row.cells and bool(row.label_columns) for row in grid.head) > 1:
        return True
    if options.labels:
        return sum(len(row.number_columns) for row in grid.head) >= len(options.labels)
    rows = [row for row in grid.head if row.is_labelled_count or len(row.number_columns) > 2]
    if sum(row.is_labelled_count or row.is_all_numbers for row in rows) > 1:
        return True
    return any(len(row.number_columns) > 2 for row in rows) and any(map(heads_numbers, grid.head))


def _one_or_several(
    readers: Mapping[str, Callable[[], Records]], kind: str, are_places: bool = True
) -> Records | Several:
    if len(readers) == 1:
        return next(iter(readers.values()))()
    members: dict[str, Records | InputError] = {}
    for name, read in readers.items():
        try:
            members[name] = read()
        except InputError as error:
            members[name] = error
    return Several(kind, members, are_places)


def _from_grid(grid: Grid, options: Options) -> Records:
    if not options.labels and (table := _table_of(grid, options)):
        return read_table(table, options)
    refuse_uncalculated(grid.columns, grid.place)
    if options.labels:
        return read_table(labelled_table(without_rules(grid), options), options)
    if options.alphabet or not any(row.is_all_numbers for row in grid.head):
        raise no_labels(marked_grid(grid, options), options)
    try:
        options.refuse_all_but("conf")
        check_cells(len(grid) * len(grid.columns))
        return read_columns([grid.row(index) for index in range(len(grid))], _conf(options))
    except InputError as error:
        if options.conf or any(
            re.search(r"\d[ij]", "".join(row.cells)) for row in grid.head if row.number_columns
        ):
            raise
        refusal = no_labels(grid, options)
        has_header = any(len(row.filled) > 2 and not row.number_columns for row in grid.head)
        raise (
            refusal if has_header else InputError(f"{error}. If these are counts alone, {GIVE_LABELS}")
        ) from None


def _table_of(grid: Grid, options: Options) -> Table | None:
    return find_table(upright(marked_grid(without_slashes(without_rules(grid)), options), options), options)


def _conf(options: Options) -> dict[str, assignments.Assignment]:
    if options.conf is None:
        return {}
    with within(options.conf):
        text = read_text(options.conf, "the conf as text")
    return assignments.parse(text, f" of {options.conf}")
