"""The quantities that every result gives, where they apply."""

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.entanglement import Concurrence, Negativity
from inregion.quantities.fidelity import Fidelity, fidelity_to
from inregion.quantities.purity import Purity
from inregion.spaces.space import Space

_OF_ANY_STATE = (Purity, Negativity, Concurrence)
STANDARD: dict[str, type[Quantity]] = {kind.name: kind for kind in (Fidelity, *_OF_ANY_STATE)}


def standard_quantities(space: Space, target: Array | None) -> list[Quantity]:
    fidelity: list[Quantity] = [] if target is None else [fidelity_to(space, target)]
    return fidelity + [kind(space) for kind in _OF_ANY_STATE if kind.applies_to(space)]


def check_names(names: list[str], space: Space | None) -> None:
    """That each is a quantity, and applies to the space if that is known."""
    for name in names:
        if name not in STANDARD:
            raise InputError(f"{name!r:.40} is no quantity; choose from {', '.join(STANDARD)}")
        if space and not STANDARD[name].applies_to(space):
            raise InputError(
                f"the {name} is not defined for a system of dimension {space.dimension}; leave it out"
            )
