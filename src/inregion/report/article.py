"""The sentence for an article, which must be true without anything that stands beside it.

It finds the corrections in the reader's own sentences, which results of every release hold.
"""

import re

from inregion.report.answer import bound_to_quote, counts_phrase, is_complete, is_scaled, listed
from inregion.report.facts import Facts, space_of
from inregion.report.printable import printable
from inregion.report.rounding import interval, percent, rounded

CITATION = "Oh, Teo and Jeong, Phys. Rev. A (2019), arXiv:1902.02602"
_NONLINEAR = {"purity", "negativity", "concurrence"}
_CORRECTIONS = {
    "The mean background in ": "a background",
    "Accidentals (": "accidental coincidences",
    "Crosstalk was applied": "crosstalk",
    "Each effect was weighted by the efficiency": "detector efficiencies",
    "Each effect was weighted by its intensity": "the source's intensity",
}
_COUNTED = "The backgrounds are whole numbers that vary"
_KEPT = re.compile(r"The state is that of qubit\(s\) ([\d, ]+), in this order.*?(summed over)?\.")


def sentence(facts: Facts) -> str:
    """It quotes the intervals, because near a pure state they are not symmetric about the estimates."""
    known = {name: found for name, found in facts["quantities"].items() if found["estimate"] is not None}
    if not known:
        return ""
    kind = "State tomography" if is_complete(facts) else "An informationally incomplete measurement"
    findings = listed([_finding(name, found, facts) for name, found in known.items()])
    marks = "brackets and bounds" if any(map(bound_to_quote, known.values())) else "brackets"
    method = "from one Fisher-scoring step about the maximum-likelihood state, without a prior"
    if known.keys() & _NONLINEAR:
        method += ", with cross-fitted tangents for nonlinear quantities"
    if is_scaled(facts):
        method += (
            f", and are widened by a scale factor of {facts['error_scale']:.2f} because the counts miss the "
            "best fit by more than shot noise"
        )
    elif facts["fit"] and facts["fit"]["verdict"] == "untested":
        method += ", and assume shot noise alone, which this measurement cannot test"
    return printable(
        f"{kind}{_subsystem(facts)} with {counts_phrase(facts)}{_corrections(facts)} gave {findings}; "
        f"{marks} give {percent(facts['credibility'])} confidence intervals {method} "
        f"(inregion {facts['package_version']}, software based on {CITATION})."
    )


def _finding(name: str, found: Facts, facts: Facts) -> str:
    error, bound = found["error"], bound_to_quote(found)
    value = f"{rounded(found['estimate'], error)} {interval(found['lower'], found['upper'], error)}"
    if bound:
        value = rounded(found[bound], error)
    if name == "fidelity" and facts["target"]:
        phrase = f"a fidelity to {facts['target']['name']}"
    elif name in _NONLINEAR:
        phrase = f"a {name}" + (f" {_cut(facts)}" if name == "negativity" else "")
    else:
        return f"⟨{name}⟩ {({'lower': '≥', 'upper': '≤'}).get(bound, '=')} {value}"
    return f"{phrase} of {({'lower': 'at least ', 'upper': 'at most '}).get(bound, '')}{value}"


def _cut(facts: Facts) -> str:
    if space_of(facts).qubits == 2:
        return "between the two qubits"
    kept = _kept(facts)
    return f"between {'qubit ' + kept[1].split(',')[0] if kept else 'the first qubit'} and the rest"


def _subsystem(facts: Facts) -> str:
    if not (kept := _kept(facts)):
        return ""
    qubits = kept[1].split(", ")
    others = ", the others traced out" if kept[2] else ""
    return f" of qubit{'s' * (len(qubits) > 1)} {listed(qubits)} (numbered from 0{others})"


def _kept(facts: Facts) -> re.Match[str] | None:
    return next(filter(None, map(_KEPT.fullmatch, facts["conventions"])), None)


def _corrections(facts: Facts) -> str:
    def is_said(start: str) -> bool:
        return any(each.startswith(start) for each in facts["conventions"])

    made = [name for start, name in _CORRECTIONS.items() if is_said(start)]
    if is_said(_COUNTED):
        made = ["a counted background", *(name for name in made if name != "a background")]
    made += ["readout errors with a calibration"] * facts["readout_calibrated"]
    return f", corrected for {listed(made)}," if made else ""
