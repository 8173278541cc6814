"""Every quantity that can be asked for by name."""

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
