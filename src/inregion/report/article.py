"""The sentence for an article, which must be true without anything that stands beside it.

It finds the corrections in the reader's own sentences, which results of every release hold.
"""

from inregion.report.answer import bound_to_quote, counts_phrase, is_scaled, listed
from inregion.report.facts import Facts
from inregion.report.printable import printable
from inregion.report.rounding import interval, percent, rounded
from inregion.report.subjects import subject_of

CITATION = "Oh, Teo and Jeong, Phys. Rev. A (2019), arXiv:1902.02602"
_OWN_FUNCTION = "a value for "  # how the phrase of a user's function begins
_CORRECTIONS = {
    "The mean background in ": "a background",
    "Accidentals (": "accidental coincidences",
    "Crosstalk was applied": "crosstalk",
    "Each effect was weighted by the efficiency": "detector efficiencies",
    "Each effect was weighted by its intensity": "the source's intensity",
}
_COUNTED = "The backgrounds are whole numbers that vary"


def sentence(facts: Facts) -> str:
    """It quotes the intervals, because near a pure state they are not symmetric about the estimates."""
    known = {name: found for name, found in facts["quantities"].items() if found["estimate"] is not None}
    if not known:
        return ""
    subject = subject_of(facts)
    findings = listed([_finding(name, found, subject.phrase(found)) for name, found in known.items()])
    marks = "brackets and bounds" if any(map(bound_to_quote, known.values())) else "brackets"
    method = f"from one Fisher-scoring step about the maximum-likelihood {subject.noun}, without a prior"
    if not all(found["linear"] for found in known.values()):
        method += ", with cross-fitted tangents for nonlinear quantities"
    if is_scaled(facts):
        method += (
            f", and are widened by a scale factor of {facts['error_scale']:.2f} because the counts miss the "
            "best fit by more than shot noise"
        )
    elif facts["fit"] and facts["fit"]["verdict"] == "untested":
        method += ", and assume shot noise alone, which this measurement cannot test"
    first = (
        f"{subject.experiment()} with {counts_phrase(facts)}{_corrections(facts)} gave {findings}; "
        f"{marks} give {percent(facts['credibility'])} confidence intervals {method} "
        f"(inregion {facts['package_version']}, software based on {CITATION})."
    )
    return printable(" ".join([first, *_without_guarantee(facts), *subject.conclusions()]))


def _finding(name: str, found: Facts, phrase: str) -> str:
    error, bound = found["error"], bound_to_quote(found)
    value = f"{rounded(found['estimate'], error)} {interval(found['lower'], found['upper'], error)}"
    if bound:
        value = rounded(found[bound], error)
    if phrase and not phrase.startswith(_OWN_FUNCTION):
        return f"{phrase} of {({'lower': 'at least ', 'upper': 'at most '}).get(bound, '')}{value}"
    return f"{name if phrase else f'⟨{name}⟩'} {({'lower': '≥', 'upper': '≤'}).get(bound, '=')} {value}"


def _without_guarantee(facts: Facts) -> list[str]:
    names = [name for name, each in facts["quantities"].items() if each["phrase"].startswith(_OWN_FUNCTION)]
    return [f"For {listed(names)}, that level of confidence is not guaranteed."] if names else []


def _corrections(facts: Facts) -> str:
    def is_said(start: str) -> bool:
        return any(each.startswith(start) for each in facts["conventions"])

    made = [name for start, name in _CORRECTIONS.items() if is_said(start)]
    if is_said(_COUNTED):
        made = ["a counted background", *(name for name in made if name != "a background")]
    made += ["readout errors with a calibration"] * facts["readout_calibrated"]
    return f", corrected for {listed(made)}," if made else ""
