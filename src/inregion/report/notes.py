"""What must be read with the table of the numbers to quote."""

from collections.abc import Sequence

from inregion.report.answer import Table, counts_phrase, is_scaled, listed
from inregion.report.facts import Facts
from inregion.report.printable import printable
from inregion.report.rounding import rounded
from inregion.report.subjects import subject_of

MOSTLY = 0.5  # of a variance


def data_line(facts: Facts) -> str:
    return f"{subject_of(facts).system()}, {facts['outcomes']:,} outcomes, {counts_phrase(facts)}."


def all_notes(facts: Facts) -> list[str]:
    return quantity_notes(facts) + subject_of(facts).details() + calibration_notes([facts])


def quantity_notes(facts: Facts) -> list[str]:
    """What the numbers mean, the scale factor, and why a number is missing."""
    notes = subject_of(facts).notes()
    if is_scaled(facts):
        factor, reason = facts["error_scale"], facts["error_scale_reason"]
        notes.append(f"The errors include a scale factor of {factor:.2f}. {reason}")
    names_by_note: dict[str, list[str]] = {}
    for name, found in facts["quantities"].items():
        if found["note"]:
            names_by_note.setdefault(found["note"], []).append(name)
    return notes + [printable(f"{', '.join(names)}: {note}") for note, names in names_by_note.items()]


def calibration_notes(results: Sequence[Facts]) -> list[str]:
    """Its share in each quantity's variance, or the range of those shares over several results."""
    shares: dict[str, list[float]] = {}
    for facts in results:
        for name, found in facts["quantities"].items():
            if found["error_calibration"]:
                shares.setdefault(name, []).append((found["error_calibration"] / found["error"]) ** 2)
    if not shares:
        return []
    source = calibration_name(results[0])
    parts = listed([f"{_span(each)} for {printable(name)}" for name, each in shares.items()])
    note = f"The share of the squared error that comes from the shot noise of the {source} is {parts}."
    is_limit = any(min(each) > MOSTLY for each in shares.values())
    return [note + f" Where that is most of it, only more counts for the {source} will help much." * is_limit]


def calibration_name(facts: Facts) -> str:
    """Results store the noise of a counted background with that of a calibration."""
    return "calibration" if facts["readout_calibrated"] else "counted background"


def sources_table(facts: Facts) -> Table:
    """Empty if the shots are the only source."""
    quantities = facts["quantities"]
    if not any(each["error_calibration"] for each in quantities.values()):
        return []
    keys = ("error", "error_shots", "error_calibration")
    rows = [
        [printable(name), *(rounded(each[key], each["error"]) for key in keys)]
        for name, each in quantities.items()
    ]
    return [["", "error", "from the shots", f"from the {calibration_name(facts)}"], *rows]


def _span(shares: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{each:.0%}" for each in (min(shares), max(shares))))
