"""The JSON format: one record for each outcome."""

from collections import Counter
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData, projectors
from inregion.errors import InputError
from inregion.limits import check_size
from inregion.readers.kwiat.assignments import Assignment
from inregion.readers.kwiat.model import Run, crosstalk_matrix, factors, run_to_data
from inregion.readers.messages import quoted, unused, within
from inregion.readers.numerals import count, number, number_array
from inregion.readers.qubits import POLARISATIONS, check_qubits, orthogonal

_KEYS = {"n_qubits", "n_detectors_per_qubit", "n_measurements_per_qubit", "measurement_states", "data"}
_KEYS |= {"coincidence_window", "relative_efficiency", "crosstalk"}
_RECORD_KEYS = {"basis", "counts", "integration_time", "relative_intensity", "detectors_used"}


@dataclass(frozen=True)
class _Record:
    basis: list[str]
    count: float
    singles: float  # their product
    time: float
    intensity: float
    detectors: tuple[int, ...]  # empty where they are not given


def read_records(document: dict[str, Any], conf: dict[str, Assignment]) -> CountData:
    for key in conf.keys() - {"dodriftcorrection", "doaccidentalcorrection"}:
        raise InputError(f"{conf[key].place}: JSON data carry this themselves; remove it from the conf")
    document = _tidy(document)
    entries = document.get("data")
    if not (isinstance(entries, list) and entries and all(isinstance(entry, dict) for entry in entries)):
        raise InputError("there are no counts; 'data' must be a list of objects with 'basis' and 'counts'")
    entries = [_tidy(entry) for entry in entries]
    qubits, detectors = _whole(document, "n_qubits"), _whole(document, "n_detectors_per_qubit")
    check_qubits(qubits)
    check_size(2**qubits, len(entries))
    if detectors not in (1, 2):
        raise InputError(f"n_detectors_per_qubit is {detectors}; write 1 or 2")
    said = unused("key", sorted((document.keys() - _KEYS) | (set().union(*entries) - _RECORD_KEYS)))
    if len({"relative_intensity" in entry for entry in entries}) > 1:
        raise InputError("only some entries of 'data' have a relative_intensity; give it in all or in none")
    if len({"integration_time" in entry for entry in entries}) > 1:
        raise InputError("only some entries of 'data' have an integration_time; give it in all or in none")
    with within("measurement_states"):
        states = _states(document.get("measurement_states"))
    records = []
    for index, entry in enumerate(entries, 1):
        with within(f"entry {index} of 'data'"):
            records.append(_record(entry, states, qubits))

    kets = np.array([[states[name] for name in record.basis] for record in records])
    with within("crosstalk"):
        crosstalk = crosstalk_matrix(number_array(document.get("crosstalk", [])), qubits)
        if crosstalk is not None and detectors == 2 and not all(record.detectors for record in records):
            raise InputError("this needs 'detectors_used' in every entry of 'data'; add it")
    # Without a switch in the conf, a window in the file asks for the correction.
    window = _by_detectors(document, "coincidence_window", records, 0) * (qubits > 1)
    if "doaccidentalcorrection" in conf and not conf["doaccidentalcorrection"].switch():
        said += ("Accidentals were not corrected, because the conf switches that off.",)
        window = 0 * window
    elif "doaccidentalcorrection" in conf and "coincidence_window" not in document:
        raise InputError(
            f"{conf['doaccidentalcorrection'].place}: the data have no coincidence_window; add it"
        )
    order = np.arange(len(records))[:, None] if detectors == 1 else _counted_together(records, kets)

    def arranged(field: str) -> Array:
        return np.array([getattr(record, field) for record in records])[order]

    run = Run(
        kets=kets[order[:, 0]],
        counts=arranged("count"),
        time=arranged("time"),
        intensity=arranged("intensity"),
        efficiency=_by_detectors(document, "relative_efficiency", records, 1)[order],
        singles=arranged("singles"),
        window=window[order],
        crosstalk=crosstalk,
    )
    return run_to_data(run, said)


def _tidy(members: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in members.items() if value is not None}


def _whole(document: dict[str, Any], key: str) -> int:
    with within(key):
        value = count(document.get(key, 1))
        if not value.is_integer():
            raise InputError(f"{value:g} is not a whole number; correct it")
    return int(value)


def _states(given: Any) -> dict[str, Array]:
    if given is None:
        given = {name: list(ket) for name, ket in POLARISATIONS.items()}
    if not isinstance(given, dict):
        raise InputError('give an object such as {"H": [1, 0], "R": [1, "1j"]}')
    states = {}
    for name, amplitudes in given.items():
        ket = number_array(amplitudes)
        if ket.shape != (2,) or not 1e-20 < np.abs(ket).max() < 1e20:
            raise InputError(f"{quoted(name)} is not the ket of a qubit; give two amplitudes, not both zero")
        states[name.strip()] = ket / np.linalg.norm(ket)
    return states


def _record(entry: dict[str, Any], states: dict[str, Array], qubits: int) -> _Record:
    basis, counts = entry.get("basis"), entry.get("counts")
    if not isinstance(basis, list | str) or len(basis) != qubits:
        raise InputError(f"mixed dimensions: n_qubits is {qubits}, so 'basis' must list {qubits} state(s)")
    names = [str(name).strip() for name in basis]
    for name in names:
        if name not in states:
            raise InputError(f"the state {quoted(name)} is not among measurement_states; define it there")
    counts = [count(value) for value in (counts if isinstance(counts, list) else [counts])]
    if len(counts) not in (1, qubits + 1, 2**qubits - 1):
        raise InputError(f"'counts' has {len(counts)} values; give {qubits} singles, then the coincidences")
    detectors = number_array(entry.get("detectors_used", []))
    if detectors.shape not in ((0,), (qubits,)) or not np.isin(detectors, range(64)).all():
        raise InputError("'detectors_used' must hold one detector for each qubit; number them from 0")
    scales = []
    for key in ("integration_time", "relative_intensity"):
        with within(key):
            scales.append(float(factors(np.array(number(entry.get(key, 1))))))
    singles = prod(counts[:qubits]) if len(counts) > qubits else 0
    return _Record(names, counts[-1], singles, scales[0], scales[1], tuple(detectors.real.astype(int)))


def _by_detectors(document: dict[str, Any], key: str, records: list[_Record], default: float) -> Array:
    """Each record's element of an array that is indexed by the detectors used."""
    with within(key):
        table = number_array(document.get(key, []))
        if table.size == 0 or (table == table.flat[0]).all():
            values = np.full(len(records), table.flat[0] if table.size else default)
        elif all(
            len(one.detectors) == table.ndim and max(one.detectors) < min(table.shape) for one in records
        ):
            values = np.array([table[record.detectors] for record in records])
        else:
            raise InputError(
                "this needs one axis for each qubit, and in every entry of 'data' a 'detectors_used' "
                "that points into it; correct or remove it"
            )
        return factors(values, zero_allowed=default == 0)


def _counted_together(records: list[_Record], kets: Array) -> Array:
    """The indices (R, 2ⁿ) of the records of each basis, in binary order of the detectors."""
    qubits = kets.shape[1]
    if all(record.detectors for record in records):
        used = np.array([record.detectors for record in records])
        second = used > used.min(axis=0)
    else:  # either ket of a basis may be the first, so long as the choice is always the same
        second = np.abs(kets @ [0.8, 0.5 + 0.11**0.5 * 1j]) ** 2 < 0.5
    firsts = projectors(np.where(second[..., None], orthogonal(kets), kets))
    bases = np.unique(firsts.reshape(len(kets), -1).round(3), axis=0, return_inverse=True)[1]
    seen: Counter[tuple[int, int]] = Counter()
    rows: dict[tuple[int, int], list[int]] = {}
    for index, (basis, outcome) in enumerate(zip(bases, second @ 2 ** np.arange(qubits)[::-1], strict=True)):
        rows.setdefault((basis, seen[basis, outcome]), [-1] * 2**qubits)[outcome] = index
        seen[basis, outcome] += 1
    for row in rows.values():
        if -1 in row:
            raise InputError(
                f"entry {max(row) + 1} of 'data': its basis has {len(row) - row.count(-1)} of {len(row)} "
                "outcomes; with two detectors a qubit, list them all, also those without counts"
            )
    return np.array(list(rows.values()))
