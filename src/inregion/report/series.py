"""A series of results: its table, its summary and its JSON."""

from collections.abc import Callable
from dataclasses import dataclass, field

from inregion.report import answer, fit, notes
from inregion.report.facts import QUOTED, Facts
from inregion.report.manuscript import quantities_csv
from inregion.report.printable import printable
from inregion.report.subjects import State
from inregion.report.subjects.base import Subject
from inregion.report.summary import aligned, assumed, joined, wrapped

COLUMNS = ["label", "quantity", *QUOTED]


@dataclass
class Series:
    source: str
    by: str | None  # the column whose values are the labels
    folders: dict[str, str]  # of every label, in order
    members: dict[str, Facts] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)  # why each of the others has no result
    subject: type[Subject] = State
    correlated: bool = False  # some members share a calibration or a counted background

    @property
    def axis(self) -> str:
        return printable(self.by or self.subject.noun)

    @property
    def level(self) -> float:
        return float(next(iter(self.members.values()))["credibility"])

    @property
    def quantities(self) -> list[str]:
        return list(dict.fromkeys(name for found in self.members.values() for name in found["quantities"]))

    def warnings(self) -> list[str]:
        return self._gathered(lambda found: found["warnings"])

    def notes(self) -> list[str]:
        gathered = self._gathered(lambda found: notes.quantity_notes(found) + _doubts(found))
        results = list(self.members.values())
        correlation = (
            f"The errors are correlated, because one {notes.calibration_name(results[0])} serves several "
            f"{self.subject.plural}. Its part does not average out over them, and largely cancels in a "
            "difference; 'inregion compare' allows for that."
        )
        return gathered + notes.calibration_notes(results) + [correlation] * self.correlated

    def tally(self) -> str:
        return f"{len(self.members)} of {len(self.folders)} {self.subject.plural} have a result."

    def conventions(self) -> list[str]:
        return self._gathered(lambda found: found["conventions"])

    def failures(self) -> list[str]:
        return [
            printable(f"{self.axis} {label!r} has no result: {why}") for label, why in self.failed.items()
        ]

    def _gathered(self, texts_of: Callable[[Facts], list[str]]) -> list[str]:
        """Each text once, after the members that it concerns unless those are all."""
        concerned: dict[str, dict[str, None]] = {}
        for label, found in self.members.items():
            for text in texts_of(found):
                concerned.setdefault(text, {})[repr(label)] = None
        return [
            text if len(labels) == len(self.members) else f"For {self.axis} {', '.join(labels)}: {text}"
            for text, labels in concerned.items()
        ]


def series_csv(series: Series) -> str:
    return quantities_csv(series.members, first_column=COLUMNS[0])


def series_summary(series: Series) -> str:
    table = [[series.axis, "", *answer.quantity_header(series.level)]]
    for label, found in series.members.items():
        for index, row in enumerate(answer.quantity_table(found)[1:]):
            table.append(["" if index else printable(label), *row])
    return joined(
        wrapped(series.source, series.tally()),
        aligned(table) + wrapped(*series.notes()),
        wrapped(*(f"WARNING: {each}" for each in series.warnings())),
        assumed(series.conventions()),
    )


def series_facts(series: Series) -> Facts:
    return {
        "source": series.source,
        "by": series.by,
        "correlated": series.correlated,
        "members": {
            label: {"folder": series.folders[label], **found} for label, found in series.members.items()
        },
        "failed": series.failed,
    }


def _doubts(found: Facts) -> list[str]:
    doubts = [f"Hint: {each}" for each in found["hints"]]
    if found["fit"]["verdict"] == "untested":
        doubts.append(fit.verdict_line(found))
    was_sampled = not found["regions_left_out"] and found["method"] != "laplace"
    return doubts + [f"Regions: {found['verdict']}"] * (was_sampled and not found["converged"])
