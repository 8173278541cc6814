"""The words for the numbers to quote, which head both the summary and the page."""

from inregion.report.facts import Facts, space_of
from inregion.report.printable import printable
from inregion.report.rounding import interval, measured, percent, rounded

Table = list[list[str]]  # the first row is the header

CITATION = "Oh, Teo and Jeong, Phys. Rev. A (2019), arXiv:1902.02602"
NEEDS_NEW_RUN = (
    "The numbers to quote need a new run: this result was stored without them. Run 'inregion certify' on "
    "its counts, or on the workflow's data.nc."
)
_NONLINEAR = {"purity", "negativity", "concurrence"}


def data_line(facts: Facts) -> str:
    dimension, qubits = facts["dimension"], space_of(facts).qubits
    system = f" ({qubits} qubit{'s' * (qubits > 1)})" if qubits else ""
    return f"Dimension {dimension}{system}, {facts['outcomes']:,} outcomes, {_counts(facts)}."


def quantity_table(facts: Facts) -> Table:
    rows = [[printable(name), *quantity_cells(found)] for name, found in facts["quantities"].items()]
    return [["", *quantity_header(facts["credibility"])], *rows]


def quantity_header(level: float) -> list[str]:
    return ["estimate ± error", f"{percent(level)} interval"]


def quantity_cells(found: Facts) -> list[str]:
    error = found["error"]
    return [measured(found["estimate"], error), interval(found["lower"], found["upper"], error)]


def quantity_notes(facts: Facts) -> list[str]:
    """What must be read with the table: the target, the scale factor, and why a number is missing."""
    notes = []
    if facts["target"]:
        notes.append(f"The target σ is {facts['target']['name']}; the fidelity is (tr √(√σ ρ √σ))².")
    if is_scaled(facts):
        factor, reason = facts["error_scale"], facts["error_scale_reason"]
        notes.append(f"The errors include a scale factor of {factor:.2f}. {reason}")
    names_by_note: dict[str, list[str]] = {}
    for name, found in facts["quantities"].items():
        if found["note"]:
            names_by_note.setdefault(found["note"], []).append(name)
    return notes + [printable(f"{', '.join(names)}: {note}") for note, names in names_by_note.items()]


def is_scaled(facts: Facts) -> bool:
    return (facts["error_scale"] or 1) > 1


def article_sentence(facts: Facts) -> str:
    """It quotes the intervals, because near a pure state they are not symmetric about the estimates."""
    known = {name: found for name, found in facts["quantities"].items() if found["estimate"] is not None}
    if not known:
        return ""
    findings = [
        f"{_phrase(name, facts)} {rounded(found['estimate'], found['error'])} "
        + interval(found["lower"], found["upper"], found["error"])
        for name, found in known.items()
    ]
    kind = "State tomography" if is_complete(facts) else "An informationally incomplete measurement"
    counts = (
        _counts(facts) + ", corrected for readout errors with a calibration," * facts["readout_calibrated"]
    )
    method = "from one Fisher-scoring step about the maximum-likelihood state, without a prior"
    if known.keys() & _NONLINEAR:
        method += ", with cross-fitted tangents for nonlinear quantities"
    if is_scaled(facts):
        method += (
            f", and widened by a scale factor of {facts['error_scale']:.2f} for scatter beyond shot noise"
        )
    return printable(
        f"{kind} with {counts} gave {listed(findings)}; brackets give {percent(facts['credibility'])} "
        f"confidence intervals {method} (inregion {facts['package_version']}, software based on {CITATION})."
    )


def is_complete(facts: Facts) -> bool:
    return bool(facts["dimensions_spanned"] >= facts["dimension"] ** 2)


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _phrase(name: str, facts: Facts) -> str:
    if name == "fidelity" and facts["target"]:
        return f"a fidelity to {facts['target']['name']} of"
    return f"a {name} of" if name in _NONLINEAR else f"⟨{name}⟩ ="


def _counts(facts: Facts) -> str:
    return f"{facts['copies']:,.2f}".removesuffix(".00") + " counts"
