"""Faults in what an experiment asks for, as far as they show without its counts."""

import os
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from inregion.analysis.question import question
from inregion.errors import InputError
from inregion.readers.counting.process import check_gate_size
from inregion.spaces.process import ChannelSpace, ProcessSpace
from inregion.spaces.space import Space
from inregion.workflow.config import Experiment
from inregion.workflow.trials import named_file

# They stand in for a system that only the counts can tell. Every quantity is defined for one of them.
_STAND_INS = ((2, 2), (2,), (2, 2, 2))
_QUDIT = (10,)


def question_faults(keys: Experiment) -> Iterator[str]:
    known = _known_system(keys)
    if known and keys.is_process:
        try:
            check_gate_size(Space(known))
        except InputError as error:
            yield f"dims cannot be used: {error}"
            return
    for key, value in _parts(keys, with_files=known is not None):
        refusal = (
            _refusal(keys, _space(keys, known), key, value) if known else _refusal_by_all(keys, key, value)
        )
        if refusal:
            yield f"{key} cannot be used: {refusal}"


def _refusal_by_all(keys: Experiment, key: str, value: Any) -> str:
    """One that holds whatever the system is."""
    spaces = [_space(keys, dims) for dims in (*_STAND_INS, *[_QUDIT] * (key == "target"))]
    first, *others = (_refusal(keys, space, key, value) for space in spaces)
    if key == "quantities" and all(others):
        return first.replace(spaces[0].description, f"a {spaces[0].kind}")
    return first if set(others) == {first} else ""  # words that differ are about the size


def _known_system(keys: Experiment) -> tuple[int, ...] | None:
    if keys.dims and not keys.qubits:
        return tuple(keys.dims)
    return Space.of_dimension(keys.dimension).dims if keys.dimension else None


def _space(keys: Experiment, dims: tuple[int, ...]) -> Space:
    return (ProcessSpace if keys.lossy else ChannelSpace).on(dims) if keys.is_process else Space(dims)


def _parts(keys: Experiment, with_files: bool) -> Iterator[tuple[str, Any]]:
    """Keywords of `question`, to be tried one at a time."""

    def can_be_tried(text: str) -> bool:
        return (path := named_file(text)) is None or (with_files and os.path.lexists(path))

    for key, text in (("target", keys.target), ("gate", keys.gate)):
        if text and can_be_tried(text):
            yield key, os.path.expanduser(text)  # noqa: PTH111
    for name, text in (keys.observables or {}).items():
        if can_be_tried(text):
            yield "observables", {name: os.path.expanduser(text)}  # noqa: PTH111
    yield from ((key, getattr(keys, key)) for key in ("cut", "quantities") if getattr(keys, key))


def _refusal(keys: Experiment, space: Space, key: str, value: Any) -> str:
    asked = {key: value}
    if key == "quantities":  # which may need a target or a gate, or have the name of an observable
        identity = np.eye(space.dimension)
        asked["target"], asked["gate"] = identity[0] if keys.target else None, keys.gate and "I"
        asked["observables"] = dict.fromkeys(keys.observables or (), identity)
    try:
        question(space, **asked)
    except InputError as error:
        return re.sub(r" \(--[\w-]+\)", "", str(error))  # a config has no flags
    return ""
