"""What `p_idx` means: the inputs of a `ProcessTomography`. As in `basis.py`, qubits are in Qiskit's order."""

from typing import Any

import numpy as np

from inregion.arrays import Array
from inregion.data.checks import checked_effects
from inregion.data.model import projectors
from inregion.errors import InputError
from inregion.readers.columns.numbering import numbered
from inregion.readers.messages import quoted
from inregion.readers.operators.inputs import named_kets
from inregion.readers.qiskit.experiment import DEFAULT_PREPARATION, Experiment
from inregion.readers.records import Products

_SIX = "Pauli6PreparationBasis"
_KNOWN = {DEFAULT_PREPARATION: ("0", "1", "+", "+i"), _SIX: ("0", "1", "+", "-", "+i", "-i")}
_ASSUMED = (
    "The {} was assumed, since records do not name their preparation basis. If you chose another, pass the "
    "ExperimentData object."
)


def prepared_states(experiment: Experiment, indices: Array) -> tuple[Products, tuple[str, ...]]:
    """The input of each circuit from its p_idx (circuits, n), with qubit 0 last; and what was assumed."""
    prepared, measured = experiment.qubits("p_qubits"), experiment.qubits("m_qubits")
    said: tuple[str, ...] = ()
    if prepared != measured and prepared and measured:
        said = (f"The process leads from the physical qubits {prepared} to {measured}, in these orders.",)
    if (basis := experiment.preparation_basis) is not None:
        choices, first = numbered(indices)
        states = [_state(basis, index, prepared) for index in indices[first].tolist()]
        name = quoted(getattr(basis, "name", type(basis).__name__))
        said += (f"The inputs are those of the experiment's preparation basis {name}.",)
        return Products([checked_effects(states)], choices[:, None]), said

    name = experiment.saved_preparation or (_SIX if indices.max() > 3 else DEFAULT_PREPARATION)
    if indices.max() >= len(names := _KNOWN.get(name, ())):
        raise InputError(
            "p_idx belongs to a preparation basis of the experiment's own, which only Qiskit can rebuild; in "
            "Python, pass the ExperimentData object, or json.load(file, cls=ExperimentDecoder)"
        )
    said += (f"p_idx 0 to {len(names) - 1} mean {', '.join(f'|{each}⟩' for each in names)}.",)
    said += (_ASSUMED.format(name),) * (not experiment.saved_preparation)
    kets = named_kets("plus")
    return Products([projectors([kets[each] for each in names])] * indices.shape[1], indices[:, ::-1]), said


def _state(basis: Any, index: list[int], qubits: list[int] | None) -> Array:
    try:
        return np.asarray(basis.matrix(index, qubits or list(range(len(index)))), complex)
    except Exception as error:  # the basis is the user's own code
        raise InputError(
            f"the preparation basis gives no state for p_idx {index}; give the inputs as arrays"
        ) from error
