"""What a result is about, a state or a process. The words in which their reports differ are here."""

from inregion.report.facts import Facts
from inregion.report.subjects.base import Subject
from inregion.report.subjects.process import LossyProcess, Process
from inregion.report.subjects.state import State
from inregion.spaces.process import ChannelSpace, ProcessSpace
from inregion.spaces.space import Space

__all__ = ["SUBJECTS", "Process", "State", "subject_of"]

SUBJECTS: dict[str, type[Subject]] = {
    Space.kind: State,
    ChannelSpace.kind: Process,
    ProcessSpace.kind: LossyProcess,
}


def subject_of(facts: Facts) -> Subject:
    return SUBJECTS[facts["space"]](facts)
