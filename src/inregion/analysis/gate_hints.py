"""Conventions that would explain a low process fidelity, where the file has others than ours."""

import numpy as np

from inregion.analysis.hints import LEAST_GAIN, clearly_better
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.quantities.gates.fidelities import ProcessFidelity, ProcessFidelityUpToPhases


def gate_hints(data: CountData, choi: Array, fidelity: ProcessFidelity, error: float) -> list[str]:
    """For each change of convention that takes the ML process most of the way to the gate."""
    system, needed = data.space.system, clearly_better(fidelity.value(choi), error)
    if not needed < 1:
        return []
    rivals = {"the gate's complex conjugate. Check the sign of Y, of R and L, or of the angle.": choi.conj()}
    if len(set(system.dims)) == 1:
        order = np.add.outer(system.dimension * system.reversal, system.reversal).ravel()
        said = "the gate with its qubits in reverse order. Check which qubit is the control."
        rivals[said] = choi[np.ix_(order, order)]
    values = {said: fidelity.value(rival) for said, rival in rivals.items()}
    turned = ProcessFidelityUpToPhases(fidelity.space, fidelity.target)
    if (value := turned.value(choi)) > max(values.values()) + LEAST_GAIN:
        said = "the gate with phases (Z rotations) before and after it."
        values[f"{said} If those do not matter, quote {turned.name} (--quantity {turned.name})."] = value
    return [
        f"The ML process has a process fidelity of {value:.2f} to {said}"
        for said, value in values.items()
        if value > needed
    ]
