"""Faults that show only when a key's file or text is tried, which is done before any job.

The library is imported only for a config that has such keys. A file that is not there is passed over, since
a rule may make it; its job then finds the same faults.
"""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from inregion.errors import InputError
from inregion.limits import MAX_COPIES
from inregion.paper.simulation.design import Design
from inregion.priors import names
from inregion.workflow.config import Experiment


def named_file(text: str) -> str | None:
    """A state, a gate or an observable is a file if it has an extension, or if there is such a file."""
    path = os.path.normpath(os.path.expanduser(text))  # noqa: PTH111
    return path if re.search(r"\.[a-z]\w*$", path) or os.path.isfile(path) else None  # noqa: PTH113


def faults(keys: Experiment, design: Design | None) -> Iterator[str]:
    """`design` is None for measured counts, whose dimension is not known yet."""
    for prior in filter(names.is_file, keys.priors):
        yield from _tried("priors", prior, partial(_prior, prior, keys.dimension))
    if design is None:
        return
    if design.size is None:
        yield from _tried("measurement", design.measurement, partial(_measurement, design))
    if design.state:
        yield from _tried("state", design.state, partial(_state, design))


def copies_faults(design: Design, outcomes: int, settings: int) -> Iterator[str]:
    """Every setting needs a copy, or the counts would not determine the state."""
    if not settings <= outcomes * design.copies_per_outcome <= MAX_COPIES:
        yield (
            f"copies_per_outcome is {design.copies_per_outcome:g}; give a number that makes "
            f"from {settings} to {MAX_COPIES:g} copies in all"
        )


def _tried(key: str, text: str, trial: Callable[[], object]) -> Iterator[str]:
    if (path := named_file(text)) and not os.path.lexists(path):
        return
    try:
        trial()
    except InputError as error:
        yield f"{key} cannot be used: {error}"


def _prior(path: str, dimension: int | None) -> None:
    from inregion.priors.own import OwnPrior

    prior = OwnPrior.from_file(Path(path))
    if dimension:
        prior.check(dimension)


def _measurement(design: Design) -> None:
    from inregion.paper.simulation.measurements import fixed_measurement

    data = fixed_measurement(design)
    assert data is not None
    for fault in copies_faults(design, len(data.counts), data.setting.max() + 1):
        raise InputError(fault)


def _state(design: Design) -> None:
    from inregion.paper.simulation.states import given_state

    given_state(design)
