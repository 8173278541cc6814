"""One record of `ExperimentData.data()`: its counts, and the circuits of the experiments that share it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_COPIES
from inregion.readers.messages import quoted, within
from inregion.readers.parsing.json_lines import located
from inregion.readers.parsing.numerals import count

_DEEPEST = 20
_MOST_BITS = 2**28
_INDEX = re.compile(r"[0-9]{1,6}(\.0)?")


class Record:
    """The counts are parsed when first asked for, so that a fault spoils only the states that need them."""

    def __init__(self, entry: Any, number: int) -> None:
        self.place = located(entry, f"entry {number}")
        if not isinstance(entry, Mapping) or not isinstance(entry.get("metadata"), Mapping):
            raise InputError(
                f"{self.place}: 'metadata' is missing; give the list from ExperimentData.data() "
                "of a StateTomography"
            )
        self.entry = entry

    @cached_property
    def counts(self) -> Array:
        given = self.entry.get("counts")
        if not isinstance(given, Mapping):
            raise InputError(
                "'counts' is missing; run with meas_level=2, or discriminate the shots and store their counts"
            )
        values = list(given.values())
        if set(map(type, values)) <= {int} and all(0 <= value <= MAX_COPIES for value in values):
            return np.array(values, float)
        counts = np.zeros(len(given))
        for index, (key, value) in enumerate(given.items()):
            with within(f"outcome {quoted(key)}"):
                counts[index] = count(value)
        if (counts % 1).any() and counts.sum() < 1.001:
            raise InputError("'counts' holds probabilities; multiply them by the number of shots")
        return counts

    @property
    def shots(self) -> float:
        """How often the circuit was run, including the shots that were lost."""
        shots = self.entry.get("shots")
        return max(self.counts.sum(), min(shots, MAX_COPIES) if isinstance(shots, int) else 0, 1)

    @property
    def lost_shots(self) -> bool:
        shots = self.entry.get("shots")
        return isinstance(shots, int) and abs(min(shots, MAX_COPIES) - self.counts.sum()) > 0.5

    def bits(self, clbits: Sequence[int]) -> Array:
        """The values (outcomes, len(clbits)) of these classical bits."""
        table, held, shortest = self._register
        if max(clbits, default=-1) >= held:
            raise InputError(
                f"outcome {quoted(shortest)}: this does not hold bit {max(clbits)}, which the metadata name; "
                "give every bit, as 0 or 1"
            )
        return table[:, np.minimum(np.array(clbits, int), table.shape[1] - 1)]

    @cached_property
    def _register(self) -> tuple[Array, float, str]:
        """The bits from bit 0 up, and then a zero; how many of them every key holds; the shortest key."""
        keys = digits = written = list(map(str, self.entry["counts"]))
        if "".join(keys).strip("01"):
            digits = list(map(_binary, keys))
            # Hexadecimal keys drop their leading zeros, so they hold any bit.
            written = [bits for key, bits in zip(keys, digits, strict=True) if "x" not in key.lower()]
        width = 1 + max(map(len, digits), default=0)
        if width * len(digits) > _MOST_BITS:
            raise InputError("the keys of 'counts' are too long; keep only the bits that were measured")
        padded = "".join([bits.zfill(width) for bits in digits]).encode()
        table = np.frombuffer(padded, np.uint8).reshape(-1, width)[:, ::-1] - ord("0")
        shortest = min(written, key=len, default="")
        return table, len(shortest) if written else np.inf, shortest


def _binary(key: str) -> str:
    digits = key.replace(" ", "").replace("_", "").lower()
    if re.fullmatch("0x[0-9a-f]+", digits):
        return f"{int(digits, 16):b}"
    if digits.strip("01"):
        raise InputError(
            f"outcome {quoted(key)}: this is not a string of bits; give keys such as '01' or '0x1'"
        )
    return digits


@dataclass(frozen=True)
class Circuit:
    """The share of one experiment in a record."""

    record: Record
    metadata: Mapping[str, Any]
    clbits: Sequence[int] | None = None  # those of the record that it owns; None for all
    depth: int = 0

    @property
    def is_composite(self) -> bool:
        return "composite_metadata" in self.metadata or "composite_index" in self.metadata

    @property
    def is_parallel(self) -> bool:
        return self.metadata.get("composite_clbits") is not None

    def indices(self, key: str, required: bool = True) -> list[int]:
        values = self.metadata.get(key)
        return [] if values is None and not required else _indices(values, key)

    def bits(self, clbits: Sequence[int]) -> Array:
        return self.record.bits(self._in_record(clbits))

    def children(self) -> Iterator[tuple[int, "Circuit"]]:
        """Each record has lists of its own: when a parallel child runs out, the others' bits move down."""
        numbers, parts = self.indices("composite_index"), self.metadata.get("composite_metadata")
        owned = self.metadata["composite_clbits"] if self.is_parallel else [None]
        if not (
            all(isinstance(one, list | tuple) and len(one) == len(set(numbers)) for one in (parts, owned))
            and len(numbers) == len(owned)
            and all(isinstance(part, Mapping) for part in parts or ())
            and self.depth < _DEEPEST
        ):
            raise InputError(
                "composite_index, composite_metadata and, in a parallel experiment, composite_clbits must "
                "each have one element a child; save the data again"
            )
        for number, part, bits in zip(numbers, parts or (), owned, strict=True):
            clbits = self._in_record(_indices(bits, "composite_clbits")) if self.is_parallel else self.clbits
            yield number, replace(self, metadata=part, clbits=clbits, depth=self.depth + 1)

    def _in_record(self, clbits: Sequence[int]) -> Sequence[int]:
        if self.clbits is None:
            return clbits
        if max(clbits, default=-1) >= len(self.clbits):
            raise InputError(f"composite_clbits gives this child no bit {max(clbits)}; save the data again")
        return [self.clbits[bit] for bit in clbits]


def _indices(values: Any, key: str) -> list[int]:
    values = values.tolist() if isinstance(values, np.ndarray) else values
    if not isinstance(values, list | tuple) or not all(_INDEX.fullmatch(str(value)) for value in values):
        raise InputError(
            f"the metadata have no list of indices '{key}'; give the records of a StateTomography "
            "as ExperimentData.data() returns them"
        )
    return [int(float(value)) for value in values]
