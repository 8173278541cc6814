"""Recognise a source of counts by its content, read it and check it."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from inregion.data.checks import checked
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers import arrays
from inregion.readers.data_nc import read_data_nc
from inregion.readers.delimited import FEWEST_KWIAT_COLUMNS, Row, split_rows
from inregion.readers.kwiat import assignments
from inregion.readers.kwiat.matrix import read_assigned, read_columns
from inregion.readers.kwiat.records import read_records
from inregion.readers.messages import quoted, within
from inregion.readers.numpy_files import read_npz
from inregion.readers.qiskit import read_circuits
from inregion.readers.spreadsheet import is_workbook, sheet_rows
from inregion.readers.table import read_table, refuse_circular
from inregion.readers.text import first_bytes, is_json, parse_json, read_text
from inregion.readers.tomographer import read_tomographer

Conf = dict[str, assignments.Assignment]

_FORMATS = "a table (CSV, text, xlsx), Kwiat text or JSON, Qiskit JSON, a MAT file, an .npz file or a data.nc"
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Excel file; save it as xlsx or CSV",
    b"\x93NUMPY": "an .npy file holds a single array; save counts with effects or kets in an .npz file",
    b"\x1f\x8b": "this file is compressed; unpack it first",
    b"\x80": "this looks like a pickle, which is never loaded; save the data as JSON or as an .npz file",
}


def load(source: Any, *, conf: str | os.PathLike[str] | None = None, circular: str = "plus") -> CountData:
    """Read counts and the measurement that produced them, and check that they can be certified.

    Args:
        source: The path of a file in any format of docs/formats.md; a mapping with `counts`, either
            `effects` (M, D, D) or `kets` (M, D), and optionally `setting`; a tuple
            `(effects or kets, counts[, setting])`; the list from Qiskit's `ExperimentData.data()`;
            or a `CountData`.
        conf: The conf file of Kwiat data that are split into two files.
        circular: "plus" if R is (H + iV)/√2 in a table of projectors, "minus" if it is (H − iV)/√2.

    Raises:
        InputError: With the file, the line and the remedy.
    """
    if circular not in ("plus", "minus"):
        raise InputError(f"circular is {quoted(circular)}; choose 'plus' or 'minus'")
    if not isinstance(source, str | os.PathLike):
        _refuse_conf(conf)
        refuse_circular(circular)
        return checked(_from_memory(source))
    path = Path(source)
    settings = None if conf is None else _read_conf(Path(conf))
    with within(path):
        return checked(replace(_from_file(path, settings, circular), source=path.name))


def _from_memory(source: Any) -> CountData:
    if isinstance(source, CountData):
        return source
    if isinstance(source, Mapping):
        return arrays.from_mapping(source)
    if isinstance(source, list | tuple):
        if not source or isinstance(source[0], Mapping):
            return read_circuits(source)
        return arrays.from_tuple(tuple(source))
    raise InputError(
        f"counts cannot be read from {quoted(type(source).__name__)}; give a path, "
        "(effects, counts), or the list from Qiskit's ExperimentData.data()"
    )


def _from_file(path: Path, conf: Conf | None, circular: str) -> CountData:
    start = first_bytes(path)
    for signature, fault in _REFUSED.items():
        if start.startswith(signature):
            raise InputError(fault)
    is_zip = start.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if is_zip and is_workbook(path):
        return _from_rows(sheet_rows(path), conf, circular)
    if is_zip:
        read = read_npz
    elif start.startswith((b"\x89HDF", b"CDF\x01", b"CDF\x02")):
        read = read_data_nc
    elif start[124:] in (b"\0\1IM", b"\0\2IM", b"\1\0MI"):
        read = read_tomographer
    else:
        return _from_text(read_text(path, _FORMATS), conf, circular)
    _refuse_conf(conf)
    refuse_circular(circular)
    return read(path)


def _from_text(text: str, conf: Conf | None, circular: str) -> CountData:
    if is_json(text):
        refuse_circular(circular)
        document = parse_json(text)
        if isinstance(document, dict):
            return read_records(document, conf or {})
        _refuse_conf(conf)
        return read_circuits(document)
    if assignments.is_assignments(text):
        refuse_circular(circular)
        return read_assigned(assignments.parse(text, earlier=conf))
    return _from_rows(split_rows(text), conf, circular)


def _from_rows(rows: list[Row], conf: Conf | None, circular: str) -> CountData:
    if any(row.is_labelled_count for row in rows):
        _refuse_conf(conf)
        return read_table(rows, circular)
    if any(row.is_all_numbers for row in rows):
        refuse_circular(circular)
        return read_columns(rows, conf or {})
    for row in rows:
        if len(row.number_columns) >= FEWEST_KWIAT_COLUMNS:
            raise InputError(
                f"{row.place}: these numbers have no label such as 'HV' or 'XZ'; add one, "
                "or for Kwiat columns remove every cell that is not a number"
            )
    labelled = next((row for row in rows if row.label_column is not None), rows[0] if rows else None)
    raise InputError(
        f"{labelled.place if labelled else 'line 1'}: no counts were found here or below; "
        "give rows such as 'HV,324' or 'XZ,01,137', or another format of docs/formats.md"
    )


def _read_conf(path: Path) -> Conf:
    with within(path):
        text = read_text(path, "the conf as text")
    return assignments.parse(text, f" of {path}")


def _refuse_conf(conf: object) -> None:
    if conf is not None:
        raise InputError("a conf file belongs to Kwiat data, which these are not; leave it out")
