"""Every quantity that can be asked for by name."""

from collections.abc import Iterable

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.gates.diamond import DiamondDistance
from inregion.quantities.gates.fidelities import AverageFidelity, NearestUnitaryFidelity, ProcessFidelity
from inregion.quantities.gates.unitarity import Unitarity
from inregion.quantities.standard import STANDARD
from inregion.spaces.space import Space

_OF_PROCESSES = (ProcessFidelity, AverageFidelity, NearestUnitaryFidelity, Unitarity, DiamondDistance)
CATALOGUE: dict[str, type[Quantity]] = STANDARD | {kind.name: kind for kind in _OF_PROCESSES}


def check_names(names: Iterable[str], space: Space | None) -> None:
    """That each is a quantity, and applies to the space if that is known."""
    for name in names:
        if name not in CATALOGUE:
            raise InputError(f"{name!r:.40} is no quantity; choose from {', '.join(CATALOGUE)}")
        if space and not CATALOGUE[name].applies_to(space):
            raise InputError(f"the {name} is not defined for {space.description}; leave it out")


def named_quantities(names: list[str], space: Space, target: Array | None) -> list[Quantity]:
    check_names(names, space)
    for name in names:
        if CATALOGUE[name].needs_target and target is None:
            keyword = "target" if space.kind == Space.kind else "gate"
            raise InputError(f"the {name} needs a {keyword}; give one with {keyword} (--{keyword})")
    return [CATALOGUE[name].on(space, target) for name in names]
