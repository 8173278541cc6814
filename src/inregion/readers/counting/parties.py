"""What the system consists of, where the file does not say: `dims`."""

from dataclasses import replace
from math import prod

from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.measurement.dense import DenseMeasurement
from inregion.readers.counting.subsystem import system_of
from inregion.readers.messages import assumed_qubits
from inregion.readers.records import Dense, Records
from inregion.spaces.space import Space


def records_with_dims(records: Records, dims: tuple[int, ...] | None) -> Records:
    """Written-out effects name no parties, and nor does one label for the whole system."""
    system, measured = system_of(records), records.measured
    if dims is None:
        return records
    _check(system, dims, is_named=not isinstance(measured, Dense) and measured.choices.shape[1] > 1)
    letters = records.letters if dims == system.dims else ()
    return replace(records, dims=dims, letters=letters, conventions=_said(records.conventions, system, dims))


def data_with_dims(data: CountData, dims: tuple[int, ...] | None) -> CountData:
    if dims is None:
        return data
    system, space = data.space.system, data.space
    are_qudits = len(system.dims) > 1 and not system.qubits
    _check(system, dims, is_named=are_qudits or not isinstance(data.measurement, DenseMeasurement))
    return data.changed(
        space=replace(space, dims=dims * (len(space.dims) // len(system.dims))),
        letters=data.letters if dims == system.dims else (),
        conventions=_said(data.conventions, system, dims),
    )


def _check(system: Space, dims: tuple[int, ...], is_named: bool) -> None:
    given = " × ".join(map(str, dims))
    if prod(dims) != system.dimension:
        raise InputError(
            f"dims is {given}, which does not multiply to the dimension {system.dimension} of the system in "
            "these data; correct it"
        )
    if is_named and dims != system.dims:
        raise InputError(
            f"dims is {given}, but these data name their parties, which are {system.description}; leave the "
            "option out"
        )


def _said(conventions: tuple[str, ...], system: Space, dims: tuple[int, ...]) -> tuple[str, ...]:
    given = f"The system is {Space(dims).description}, as was given."
    return (*(each for each in conventions if each not in (*assumed_qubits(system.dimension), given)), given)
