"""The list that `ExperimentData.data()` gives for a `StateTomography` of Qiskit Experiments."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.readers.messages import quoted, within
from inregion.readers.numerals import count
from inregion.readers.qubits import check_qubits, pauli_data

_BASES = "ZXY"


def read_circuits(entries: Sequence[Any]) -> CountData:
    if not entries:
        raise InputError("the list is empty, so there are no counts; wait for the experiment to finish")
    totals: dict[str, Array] = {}
    for index, entry in enumerate(entries, 1):
        with within(f"entry {index}"):
            basis, counts = _circuit(entry)
            if len(basis) != len(next(iter(totals), basis)):
                raise InputError(
                    "mixed dimensions: entry 1 has another number of qubits; keep one experiment"
                )
            totals[basis] = totals.get(basis, 0) + counts
    conventions = [
        "Qubit 0 is the last tensor factor, as in Qiskit.",
        "m_idx 0, 1 and 2 mean Z, X and Y, as in Qiskit's default measurement basis.",
    ]
    if len(totals) < len(entries):
        conventions.append("The counts of circuits with the same m_idx were added up.")
    if any(entry["metadata"].get("cond_clbits") for entry in entries):
        conventions.append("The bits in cond_clbits were summed over: the state is not conditioned on them.")
    return pauli_data(totals, tuple(conventions))


def _circuit(entry: Any) -> tuple[str, Array]:
    """The basis, with qubit 0 last, and the counts of the measured bits in binary order."""
    if not isinstance(entry, Mapping) or not all(
        isinstance(entry.get(k), Mapping) for k in ("counts", "metadata")
    ):
        raise InputError(
            "'counts' or 'metadata' is missing; give the list from ExperimentData.data() of a StateTomography"
        )
    metadata = entry["metadata"]
    if "p_idx" in metadata and metadata["p_idx"] not in (None, []):
        raise InputError("p_idx marks process tomography; inregion certifies states, so run StateTomography")
    bases, clbits = _indices(metadata, "m_idx"), _indices(metadata, "clbits")
    check_qubits(len(bases))
    if max(bases) >= len(_BASES):
        raise InputError(
            f"m_idx holds {max(bases)}; only the Pauli bases 0, 1 and 2 are read, so give arrays"
        )
    if not len(set(clbits)) == len(clbits) == len(bases):
        raise InputError("clbits must name a different bit for each element of m_idx; save the data again")
    counts = np.zeros(2 ** len(bases))
    for key, value in entry["counts"].items():
        with within(f"outcome {quoted(key)}"):
            register = _register(str(key), max(clbits))
            counts[sum((register >> bit & 1) << qubit for qubit, bit in enumerate(clbits))] += count(value)
    return "".join(_BASES[basis] for basis in reversed(bases)), counts


def _indices(metadata: Mapping[str, Any], key: str) -> list[int]:
    values = metadata.get(key)
    if not isinstance(values, list | tuple | np.ndarray) or not all(
        re.fullmatch(r"[0-9]{1,6}(\.0)?", str(value)) for value in values
    ):
        raise InputError(
            f"the metadata have no list of indices '{key}'; give the circuits of one plain StateTomography"
        )
    return [int(float(value)) for value in values]


def _register(key: str, highest_bit: int) -> int:
    digits = re.sub("[ _]", "", key).lower()
    if re.fullmatch("0x[0-9a-f]+", digits):
        return int(digits, 16)
    if not re.fullmatch("[01]+", digits) or len(digits) <= highest_bit:
        raise InputError(
            f"this does not hold bit {highest_bit}, which clbits names; give every bit, as 0 or 1"
        )
    return int(digits, 2)
