"""What is asked of some counts, checked before any long work."""

from dataclasses import dataclass
from typing import Any

from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.catalogue import named_quantities
from inregion.quantities.standard import standard_quantities
from inregion.readers.operators.gates import find_gate
from inregion.readers.operators.observables import read_observables
from inregion.readers.operators.targets import Target, find_target
from inregion.spaces.process import ProcessSpace
from inregion.spaces.space import Space


@dataclass(frozen=True)
class Question:
    target: Target | None  # of a gate, its Choi state
    quantities: list[Quantity]  # in the order of the table


def question(
    space: Space,
    *,
    target: Any = None,
    gate: Any = None,
    observables: Any = None,
    quantities: Any = None,
    cut: Any = None,
) -> Question:
    """The keywords are those of `inregion.certify`."""
    aim = _aim(space, target, gate)
    if observables and isinstance(space, ProcessSpace):
        raise InputError(f"observables belong to a state, but these counts are of {space.description}")
    state = aim.state if aim else None
    standard = standard_quantities(space, state)
    names = [name for name in quantities or () if name not in {each.name for each in standard}]
    asked = [*named_quantities(names, space, state), *read_observables(observables, space).values()]
    return Question(aim, standard + asked)


def _aim(space: Space, target: Any, gate: Any) -> Target | None:
    if isinstance(space, ProcessSpace):
        if target is not None:
            raise InputError(
                f"target belongs to a state, but these counts are of {space.description}; "
                "name the intended gate with gate (--gate)"
            )
        return None if gate is None else find_gate(gate, space)
    if gate is not None:
        raise InputError(
            "gate belongs to a process, but these counts were read as a state; give target (--target), or "
            "load counts that have inputs with process=True"
        )
    return None if target is None else find_target(target, space)
