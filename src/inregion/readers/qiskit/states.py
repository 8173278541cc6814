"""Find the tomographies in an experiment, which may be a batch or a parallel one, nested to any depth."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import within
from inregion.readers.options import Options
from inregion.readers.qiskit.circuits import Circuit, Record
from inregion.readers.qiskit.experiment import Experiment, unpacked
from inregion.readers.qiskit.mitigation import readout_counts
from inregion.readers.qiskit.tomography import read_tomography
from inregion.readers.records import Records, Several


def read_circuits(entries: Sequence[Any], options: Options) -> Records | Several:
    """From the list that `ExperimentData.data()` gives."""
    return _read(entries, Experiment(), options)


def read_experiment(source: Any, options: Options) -> Records | Several:
    return _read(*unpacked(source), options)


def _read(entries: Sequence[Any], experiment: Experiment, options: Options) -> Records | Several:
    if not entries:
        raise InputError(
            "there are no records, and so no counts; wait for the experiment with block_for_results()"
        )
    records = [Record(entry, number) for number, entry in enumerate(entries, 1)]
    return _states([Circuit(record, record.entry["metadata"]) for record in records], experiment, options)


def _states(circuits: Sequence[Circuit], experiment: Experiment, options: Options) -> Records | Several:
    if not any(circuit.is_composite for circuit in circuits):
        return read_tomography(circuits, experiment, options)
    children = _children(circuits)
    if _is_mitigated(circuits[0], children):
        return _mitigated(children, experiment, options)
    others = [number for number, child in children.items() if not any(map(_holds_tomography, child))]
    if len(others) == len(children):
        raise InputError(
            f"{circuits[0].record.place}: no child of this experiment has an m_idx, so none is tomography; "
            "give the data of a StateTomography or a ProcessTomography"
        )
    skipped = f"Not used: child {', '.join(map(str, others))} of the experiment, which is no tomography."
    members: dict[str, Records | InputError] = {}
    for number in sorted(children.keys() - others):
        try:
            found = _states(children[number], experiment.child(number), options)
            found = _with(found, (skipped,) * bool(others))
        except InputError as error:
            members[str(number)] = error
            continue
        if isinstance(found, Several):
            members |= {f"{number}/{label}": member for label, member in found.members.items()}
        else:
            members[str(number)] = found
    kind = "parallel" if circuits[0].is_parallel else "batch"
    return Several(f"a {kind} experiment with {len(members)} tomographies", members)


def _children(circuits: Sequence[Circuit]) -> dict[int, list[Circuit]]:
    children: dict[int, list[Circuit]] = {}
    for circuit in circuits:
        with within(circuit.record.place):
            if not circuit.is_composite or circuit.is_parallel != circuits[0].is_parallel:
                raise InputError("these records come from experiments of different kinds; keep one")
            for number, child in circuit.children():
                children.setdefault(number, []).append(child)
    return children


def _holds_tomography(circuit: Circuit) -> bool:
    if not circuit.is_composite:
        return "m_idx" in circuit.metadata
    with within(circuit.record.place):
        return any(_holds_tomography(child) for _, child in circuit.children())


def _is_mitigated(first: Circuit, children: dict[int, list[Circuit]]) -> bool:
    return (
        not first.is_parallel
        and children.keys() == {0, 1}
        and all(
            "state_label" in circuit.metadata and "m_idx" not in circuit.metadata for circuit in children[0]
        )
        and all("m_idx" in circuit.metadata for circuit in children[1])
    )


def _mitigated(
    children: dict[int, list[Circuit]], experiment: Experiment, options: Options
) -> Records | Several:
    found = read_tomography(children[1], experiment.child(1), options)
    calibration, said = readout_counts(children[0], experiment, len(children[1][0].metadata["m_idx"]))
    return _with(found, said, calibration=calibration)


def _with(found: Records | Several, said: tuple[str, ...], **fields: Any) -> Records | Several:
    """Add sentences, and set fields, in every state."""

    def changed(records: Records) -> Records:
        return replace(records, conventions=(*records.conventions, *said), **fields)

    if isinstance(found, Records):
        return changed(found)
    members = {key: changed(one) if isinstance(one, Records) else one for key, one in found.members.items()}
    return replace(found, members=members)
