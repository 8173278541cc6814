"""The content of quantities.tex. Its macros are in macros.tex."""

from collections.abc import Mapping
from pathlib import Path

from inregion.report.answer import bound_to_quote
from inregion.report.facts import Facts
from inregion.report.manuscript.escaping import as_key, as_maths, as_text
from inregion.report.notes import quantity_notes
from inregion.report.printable import printable
from inregion.report.rounding import interval, measured, percent, rounded

SIGNATURE = "% Written by inregion, which replaces this file at each run."
_PARTS = ("value", "estimate", "error", "lower", "upper", "interval")  # in the order of \inregionDefine
_RELATIONS = {"lower": r"{\geq}\,", "upper": r"{\leq}\,"}


def latex_file(experiments: Mapping[str, Facts], are_named: bool) -> str:
    lines = [SIGNATURE, Path(__file__).with_name("macros.tex").read_text("utf-8").rstrip()]
    for experiment, found in experiments.items():
        lines += ["%", *(f"% {printable(each)}" for each in _comments(found))]
        for name, numbers in found["quantities"].items():
            names = f"{{{as_key(experiment)}}}{{{as_key(name)}}}"
            if numbers["estimate"] is None:
                lines.append(rf"\inregionUndetermined{names}%")
            else:
                lines.append(
                    rf"\inregionDefine{names}{''.join(f'{{{each}}}' for each in _parts(numbers).values())}%"
                )
    table = [r"\inregionDefineTable{%", *_tabular(experiments, are_named), "}%"]
    return "\n".join([*lines, "%", *table, r"\inregionFinish", ""])


def _comments(found: Facts) -> list[str]:
    """What the report says beside its table, for whoever has this file alone."""
    origin = f"{found['source'] or 'Counts'}, by release {found['package_version']}."
    return [origin, *quantity_notes(found), *(f"WARNING: {each}" for each in found["warnings"])]


def _parts(numbers: Facts) -> dict[str, str]:
    """An estimate that its range cut off is given as a bound, as in the sentence for an article."""
    error = numbers["error"]
    parts = {key: rounded(numbers[key], error) for key in ("estimate", "error", "lower", "upper")}
    parts["value"] = measured(numbers["estimate"], error)
    parts["interval"] = interval(numbers["lower"], numbers["upper"], error)
    if bound := bound_to_quote(numbers):
        parts["value"] = parts["estimate"] = _RELATIONS[bound] + parts[bound]
    return {key: as_maths(parts[key]) for key in _PARTS}


def _tabular(experiments: Mapping[str, Facts], are_named: bool) -> list[str]:
    levels = {found["credibility"] for found in experiments.values() if found["quantities"]}
    title = f"{percent(*levels)} interval" if len(levels) == 1 else "interval"
    header = ["experiment", "quantity", r"estimate $\pm$ error", as_text(title)]
    rows = []
    for experiment, found in experiments.items():
        level = f" at {percent(found['credibility'])}" if len(levels) > 1 and found["quantities"] else ""
        for index, (name, numbers) in enumerate(found["quantities"].items()):
            cells = ["undetermined", ""]
            if numbers["estimate"] is not None:
                parts = _parts(numbers)
                cells = [f"${parts['value']}$", f"${parts['interval']}${as_text(level)}"]
            # Without the braces, the end of the row above would take a leading [ or * for its option.
            rows.append([f"{{{as_text(each)}}}" for each in ("" if index else experiment, name)] + cells)
    head, *body = ("  " + " & ".join(row[0 if are_named else 1 :]) + r" \\" for row in (header, *rows))
    columns = "l" * (3 + are_named)
    return [rf"\begin{{tabular}}{{{columns}}}\hline", head + r" \hline", *body, r"\hline\end{tabular}%"]
