"""What `m_idx` means: the Pauli bases, or the effects of the experiment's own measurement basis.

Here qubits are in Qiskit's order. Records have them the other way round, with qubit 0 last.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.limits import MAX_DIMENSION, check_size
from inregion.readers.messages import quoted
from inregion.readers.operators.qubits import PAULI_ANALYSERS
from inregion.readers.qiskit.experiment import Experiment
from inregion.readers.records import Bases, Dense, Records

PAULI = [PAULI_ANALYSERS[letter] for letter in "ZXY"]
_PAULI_MEANING = "m_idx 0, 1 and 2 mean Z, X and Y; outcome 0 is the +1 eigenstate, for Y (|0⟩ + i|1⟩)/√2."
_ASSUMED = (
    "The default Pauli measurement basis was assumed, since records cannot show another. "
    "If you chose your own, pass the ExperimentData object, or arrays."
)
_ANALYSIS_DIFFERS = (
    "The analysis has another measurement basis than the circuits, perhaps with a readout mitigator. "
    "That was not applied; give the counts behind it as `calibration`."
)
_COMPARED_ENTRIES = 2**22  # how much of a basis is rebuilt to see that it is a product


@dataclass(frozen=True)
class LocalBasis:
    """Each qubit is measured on its own."""

    analysers: Sequence[Sequence[Array]]  # [qubit][choice] is (2, 2, 2)
    choices: Array  # (circuits, n)
    said: tuple[str, ...]

    def records(self, circuit: Array, bits: Array, counts: Array) -> tuple[Records, Array]:
        """The records of these outcomes, and the circuit of each of their rows."""
        measured = Bases(self.analysers[::-1], self.choices[circuit, ::-1], bits[:, ::-1])
        return Records(measured, counts, self.said), circuit


@dataclass(frozen=True)
class JointBasis:
    """The effects are no products, as with a correlated readout error."""

    effects: Array  # (circuits, D, D, D)
    said: tuple[str, ...]

    def records(self, circuit: Array, bits: Array, counts: Array) -> tuple[Records, Array]:
        circuits, dimension = self.effects.shape[:2]
        outcome = bits @ 2 ** np.arange(bits.shape[1])
        filled = np.bincount(circuit * dimension + outcome, counts, circuits * dimension)
        setting = np.arange(circuits).repeat(dimension)
        measured = Dense(self.effects.reshape(-1, dimension, dimension))
        return Records(measured, filled, self.said, setting), setting


def measurement_basis(experiment: Experiment, indices: Array) -> LocalBasis | JointBasis:
    """The meaning of the circuits' m_idx, (circuits, n)."""
    basis, size = experiment.basis, indices.shape[1]
    if basis is None:
        said = (_PAULI_MEANING,) if experiment.known_pauli else (_PAULI_MEANING, _ASSUMED)
        return LocalBasis([PAULI] * size, indices.astype(np.uint8), said)

    qubits = experiment.qubits("m_qubits") or list(range(size))
    analysed = experiment.analysis_basis
    remark = (
        (_ANALYSIS_DIFFERS,)
        if analysed is not None
        and analysed is not basis
        and _differ(analysed, basis, indices[0].tolist(), qubits)
        else ()
    )
    own = (f"The effects are those of the experiment's measurement basis {_name(basis)}.", *remark)
    local = _local_analysers(basis, indices, qubits)
    if local is None:
        check_size(2**size, len(indices) * 2**size)
        effects = [[_effect(basis, row, one, qubits) for one in range(2**size)] for row in indices.tolist()]
        return JointBasis(np.array(effects), own)
    is_pauli = all(m < len(PAULI) and np.allclose(pair, PAULI[m]) for one in local for m, pair in one.items())
    choices = np.transpose([np.unique(column, return_inverse=True)[1] for column in indices.T])
    analysers = [list(one.values()) for one in local]
    return LocalBasis(analysers, choices, (_PAULI_MEANING, *remark) if is_pauli else own)


def _local_analysers(basis: Any, indices: Array, qubits: list[int]) -> list[dict[int, Array]] | None:
    """Each qubit's two effects by rising m_idx; None unless their products are the effects of the basis."""
    try:
        local = [
            {m: np.array([_effect(basis, [m], bit, [qubit]) for bit in (0, 1)]) for m in sorted(set(used))}
            for qubit, used in zip(qubits, indices.T.tolist(), strict=False)
        ]
    except InputError:
        return None
    if not all(np.allclose(pair.sum(axis=0), np.eye(2)) for one in local for pair in one.values()):
        return None
    # The name proves nothing: PauliMeasurementBasis keeps it when it is given a correlated mitigator.
    dimension = 2 ** len(local)
    for number, row in enumerate(indices[: _COMPARED_ENTRIES // dimension**2].tolist()):
        for outcome in (
            range(dimension) if number == 0 and dimension <= MAX_DIMENSION else [number % dimension]
        ):
            factors = [local[k][m][outcome >> k & 1] for k, m in enumerate(row)]
            if not np.allclose(_effect(basis, row, outcome, qubits), reduce(np.kron, factors[::-1])):
                return None
    return local


def _differ(first: Any, second: Any, index: list[int], qubits: list[int]) -> bool:
    few = slice(MAX_DIMENSION.bit_length() - 1)
    try:
        one, other = (_effect(basis, index[few], 0, qubits[few]) for basis in (first, second))
    except InputError:
        return True
    return not np.allclose(one, other)


def _effect(basis: Any, index: list[int], outcome: int, qubits: list[int]) -> Array:
    try:
        effect = np.asarray(basis.matrix(index, outcome, qubits), complex)
    except Exception as error:  # the basis is the user's own code
        raise InputError(
            f"the measurement basis {_name(basis)} gives no effect for m_idx {index} on qubits {qubits}; "
            "give effects and counts as arrays"
        ) from error
    if effect.shape != (2 ** len(index),) * 2:
        raise InputError(
            f"the measurement basis {_name(basis)} is not one of qubits; give effects and counts as arrays"
        )
    return effect


def _name(basis: Any) -> str:
    return quoted(getattr(basis, "name", type(basis).__name__))
