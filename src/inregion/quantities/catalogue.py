"""Every quantity that can be asked for by name."""

from collections.abc import Iterable

from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.chsh import Chsh
from inregion.quantities.concurrence import Formation, Tangle
from inregion.quantities.entropy import Entropy, LinearEntropy
from inregion.quantities.gates.diamond import DiamondDistance
from inregion.quantities.gates.fidelities import (
    AverageFidelity,
    NearestUnitaryFidelity,
    ProcessFidelity,
    ProcessFidelityUpToPhases,
)
from inregion.quantities.gates.unitarity import Unitarity
from inregion.quantities.standard import STANDARD
from inregion.quantities.turned_fidelity import FidelityUpToLocal, FidelityUpToPhases
from inregion.spaces.space import Space

_OF_STATES = (FidelityUpToPhases, FidelityUpToLocal, Chsh, Tangle, Formation, LinearEntropy, Entropy)
_OF_PROCESSES = (
    ProcessFidelity,
    AverageFidelity,
    ProcessFidelityUpToPhases,
    NearestUnitaryFidelity,
    Unitarity,
    DiamondDistance,
)
CATALOGUE: dict[str, type[Quantity]] = STANDARD | {kind.name: kind for kind in (*_OF_STATES, *_OF_PROCESSES)}


def check_names(names: Iterable[str], space: Space | None) -> None:
    """That each is a quantity, and applies to the space if that is known."""
    for name in names:
        if name not in CATALOGUE:
            raise InputError(f"{name!r:.40} is no quantity; choose from {', '.join(CATALOGUE)}")
        if space and not CATALOGUE[name].applies_to(space):
            raise InputError(f"the {name} is not defined for {space.description}; leave it out")
