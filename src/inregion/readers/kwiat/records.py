"""The JSON format: one record for each outcome."""

from collections import Counter
from dataclasses import dataclass, replace
from math import prod
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.limits import MAX_QUBITS
from inregion.readers.columns.key_columns import columns_of
from inregion.readers.kwiat.assignments import Assignment
from inregion.readers.kwiat.crosstalk import read_crosstalk
from inregion.readers.kwiat.model import Run, run_to_records
from inregion.readers.kwiat.weights import UNUSED_EFFICIENCY, factors
from inregion.readers.messages import quoted, unused, within
from inregion.readers.operators.alphabet import Alphabet
from inregion.readers.operators.qubits import POLARISATIONS, orthogonal
from inregion.readers.parsing.json_lines import located
from inregion.readers.parsing.numerals import count, number, number_array
from inregion.readers.records import Records

_KEYS = {"n_qubits", "n_detectors_per_qubit", "n_measurements_per_qubit", "measurement_states", "data"}
_KEYS |= {"coincidence_window", "relative_efficiency", "crosstalk"}
_RECORD_KEYS = {"basis", "counts", "integration_time", "relative_intensity", "detectors_used"}
_WEIGHTING = (
    "Rename a time to 'integration_time', and any other weight to 'relative_intensity'; for a background, "
    "give a table with the columns projector, counts and background. "
)


@dataclass(frozen=True)
class _Entry:
    basis: list[str]
    count: float
    singles: float  # their product
    time: float
    intensity: float
    detectors: tuple[int, ...]  # empty where they are not given


def read_records(document: dict[str, Any], conf: dict[str, Assignment]) -> Records:
    for key in conf.keys() - {"dodriftcorrection", "doaccidentalcorrection"}:
        raise InputError(f"{conf[key].place}: JSON data carry this themselves; remove it from the conf")
    document = _tidy(document)
    entries, places = _entries(document)
    qubits, detectors = _sizes(document)
    states = _states(document)
    records = []
    for entry, place in zip(entries, places, strict=True):
        with within(place):
            records.append(_record(entry, states, qubits))

    kets = np.array([[states[name] for name in record.basis] for record in records])
    with within("crosstalk"):
        crosstalk = read_crosstalk(number_array(document.get("crosstalk", [])), qubits, detectors)
        if crosstalk is not None and detectors == 2 and not all(record.detectors for record in records):
            raise InputError("this needs 'detectors_used' in every entry of 'data'; add it")
    window, on_window = _window(document, conf, records)
    efficiency, on_efficiency = _efficiency(document, records, detectors)
    order = np.arange(len(records))[:, None] if detectors == 1 else _counted_together(records, kets, places)
    labels = columns_of([{key: entry[key] for key in entry if key not in _RECORD_KEYS} for entry in entries])

    def arranged(field: str) -> Array:
        return np.array([getattr(record, field) for record in records])[order]

    run = Run(
        kets=kets[order[:, 0]],
        counts=arranged("count"),
        time=arranged("time"),
        intensity=arranged("intensity"),
        efficiency=efficiency[order],
        singles=arranged("singles"),
        window=window[order],
        crosstalk=crosstalk,
        place=lambda outcome: places[order.flat[outcome]],
        labels=[replace(column, codes=column.codes[order.ravel()]) for column in labels],
    )
    said = (*on_window, *on_efficiency, *unused("key", sorted(document.keys() - _KEYS)))
    if "measurement_states" not in document:
        said += ("Without measurement_states, D is (H + V)/√2 and R is (H + iV)/√2.",)
    return replace(run_to_records(run, said), weighting=_WEIGHTING, letters=Alphabet(states).level_names)


def _entries(document: dict[str, Any]) -> tuple[list[dict[str, Any]], list[str]]:
    given = document.get("data")
    if not (isinstance(given, list) and given and all(isinstance(entry, dict) for entry in given)):
        raise InputError("there are no counts; 'data' must be a list of objects with 'basis' and 'counts'")
    entries = [_tidy(entry) for entry in given]
    places = [located(entry, f"entry {index} of 'data'") for index, entry in enumerate(given, 1)]
    for key in ("relative_intensity", "integration_time"):
        has_it = [key in entry for entry in entries]
        if any(has_it) and not all(has_it):
            raise InputError(f"{places[has_it.index(False)]}: only some entries have {key!r}; give it in all")
    return entries, places


def _sizes(document: dict[str, Any]) -> tuple[int, int]:
    qubits, detectors = _whole(document, "n_qubits"), _whole(document, "n_detectors_per_qubit")
    if not 1 <= qubits <= MAX_QUBITS:
        raise InputError(
            f"n_qubits: {qubits} qubits are outside the limit of 1 to {MAX_QUBITS}; give a subsystem"
        )
    if detectors not in (1, 2):
        raise InputError(f"n_detectors_per_qubit is {detectors}; write 1 or 2")
    return qubits, detectors


def _window(
    document: dict[str, Any], conf: dict[str, Assignment], records: list[_Entry]
) -> tuple[Array, tuple[str, ...]]:
    """Without a switch in the conf, a window in the file asks for the correction."""
    switch = conf.get("doaccidentalcorrection")
    if switch and not switch.switch():
        return np.zeros(len(records)), (
            "Accidentals were not corrected, because the conf switches that off.",
        )
    if switch and "coincidence_window" not in document:
        raise InputError(f"{switch.place}: the data have no coincidence_window; add it")
    window = _by_detectors(document, "coincidence_window", records, 0)
    if not window.any():
        return window, ()
    if len(records[0].basis) == 1 or not any(record.singles for record in records):
        return 0 * window, (
            "The coincidence_window was not used: accidentals need the singles of two qubits.",
        )
    unasked = "Quantum-Tomography corrects accidentals only if its conf has do_accidental_correction = true."
    return window, () if switch else (unasked,)


def _efficiency(
    document: dict[str, Any], records: list[_Entry], detectors: int
) -> tuple[Array, tuple[str, ...]]:
    if detectors == 2 or len({record.detectors for record in records}) > 1:
        return _by_detectors(document, "relative_efficiency", records, 1), ()
    with within("relative_efficiency"):
        is_trivial = (number_array(document.get("relative_efficiency", 1)) == 1).all()
    return np.ones(len(records)), () if is_trivial else (UNUSED_EFFICIENCY,)


def _tidy(members: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in members.items() if value is not None}


def _whole(document: dict[str, Any], key: str) -> int:
    with within(key):
        value = count(document.get(key, 1))
        if not value.is_integer():
            raise InputError(f"{value:g} is not a whole number; correct it")
    return int(value)


def _states(document: dict[str, Any]) -> dict[str, Array]:
    if "measurement_states_per_qubit" in document:
        raise InputError(
            "measurement_states_per_qubit is not read; give each ket a name in measurement_states, "
            "or give effects and counts as arrays"
        )
    given = document.get("measurement_states", {name: list(ket) for name, ket in POLARISATIONS.items()})
    states = {}
    with within(located(given, "measurement_states")):
        if not isinstance(given, dict):
            raise InputError('give an object such as {"H": [1, 0], "R": [1, "1j"]}')
        for name, amplitudes in given.items():
            ket = number_array(amplitudes)
            if ket.shape != (2,) or not 1e-20 < np.abs(ket).max() < 1e20:
                raise InputError(
                    f"{quoted(name)} is not the ket of a qubit; give two amplitudes, not both zero"
                )
            states[name.strip()] = ket / np.linalg.norm(ket)
    return states


def _record(entry: dict[str, Any], states: dict[str, Array], qubits: int) -> _Entry:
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
    return _Entry(names, counts[-1], singles, scales[0], scales[1], tuple(detectors.real.astype(int)))


def _by_detectors(document: dict[str, Any], key: str, records: list[_Entry], default: float) -> Array:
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


def _counted_together(records: list[_Entry], kets: Array, places: list[str]) -> Array:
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
                f"{places[max(row)]}: its basis has {len(row) - row.count(-1)} of {len(row)} "
                "outcomes; with two detectors a qubit, list them all, also those without counts"
            )
    return np.array(list(rows.values()))
