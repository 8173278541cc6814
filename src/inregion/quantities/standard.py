"""The quantities that every result gives, where they apply."""

from inregion.arrays import Array
from inregion.quantities.base import Quantity
from inregion.quantities.concurrence import Concurrence
from inregion.quantities.fidelity import Fidelity
from inregion.quantities.gates.fidelities import AverageFidelity, NearestUnitaryFidelity, ProcessFidelity
from inregion.quantities.gates.unitarity import Unitarity
from inregion.quantities.negativity import Negativity
from inregion.quantities.purity import Purity
from inregion.spaces.space import Space

_OF_ANY_STATE = (Purity, Negativity, Concurrence)
STANDARD: dict[str, type[Quantity]] = {kind.name: kind for kind in (Fidelity, *_OF_ANY_STATE)}

_WITH_A_TARGET = (Fidelity, *_OF_ANY_STATE, ProcessFidelity, AverageFidelity)
_WITHOUT_A_TARGET = (*_OF_ANY_STATE, NearestUnitaryFidelity, Unitarity)


def standard_quantities(space: Space, target: Array | None) -> list[Quantity]:
    kinds = _WITHOUT_A_TARGET if target is None else _WITH_A_TARGET
    return [kind.on(space, target) for kind in kinds if kind.applies_to(space)]
