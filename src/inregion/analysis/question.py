"""What is asked of some counts, checked before any long work."""

from dataclasses import dataclass
from typing import Any

from inregion.errors import InputError
from inregion.quantities.base import Quantity
from inregion.quantities.negativity import Negativity
from inregion.quantities.standard import standard_quantities
from inregion.readers.operators.gates import find_gate
from inregion.readers.operators.observables import read_observables
from inregion.readers.operators.quantities import read_cut, read_quantities
from inregion.readers.operators.targets import Target, find_target
from inregion.spaces.process import ProcessSpace
from inregion.spaces.space import Space


@dataclass(frozen=True)
class Question:
    target: Target | None  # of a gate, its Choi state
    quantities: list[Quantity]  # in the order of the table
    cut: tuple[int, ...] = ()  # the subsystems on one side of the negativity's cut, if there is one
    named: tuple[str, ...] = ()  # those of the quantities that the user asked for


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
    asked = read_quantities(quantities, space, state)
    table = {each.name: each for each in standard_quantities(space, state)} | asked
    side = Negativity.cut if Negativity.applies_to(space) else ()
    if cut is not None:
        side = read_cut(cut, space)
        table = {name: each.across(side) for name, each in table.items()}
    expectations = read_observables(observables, space, taken=table)
    return Question(aim, [*table.values(), *expectations.values()], side, (*asked, *expectations))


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
