"""A comparison as plain data, as a sentence, and as the summary in the terminal."""

import math
import re
from typing import Any

import xarray as xr

from inregion.readers.messages import WARNING
from inregion.report.answer import listed
from inregion.report.facts import Facts
from inregion.report.printable import printable
from inregion.report.rounding import interval, measured, percent, rounded
from inregion.report.summary import aligned, joined, wrapped

SOURCES = ("a", "b")
_NUMBERS = ("estimate", "error", "error_shots", "error_calibration", "lower", "upper")
_CALIBRATIONS = {
    "shared": "One calibration corrects both, so only its effect on the difference enters the errors.",
    "separate": "The two calibrations have different counts, so their errors are taken as independent.",
    "a": "Only a is corrected with a calibration, and that alone may explain a difference.",
    "b": "Only b is corrected with a calibration, and that alone may explain a difference.",
}


def comparison_facts(result: xr.Dataset) -> Facts:
    """What `--json` prints. A number that the counts do not determine is None."""
    calibrated = [name for name in SOURCES if result["calibrated"].sel(source=name)]
    of_both = "shared" if result.attrs["calibration_shared"] else "separate"
    return {
        "quantities": {str(name): _quantity(result.sel(quantity=name)) for name in result["quantity"].values},
        "credibility": result["credibility"].item(),
        "sentence": result.attrs.get("sentence"),
        "system": result.attrs["system"],
        "target": result.attrs["target"] or None,
        "cut": list(map(int, result.attrs["cut"].split())) or None,
        "calibration": of_both if len(calibrated) == len(SOURCES) else next(iter(calibrated), None),
        "warnings": result.attrs["warnings"].splitlines(),
        **{name: _source(result.sel(source=name)) for name in SOURCES},
        "package_version": result.attrs["package_version"],
    }


def sentence(facts: Facts) -> str:
    names = [facts[name]["source"] for name in SOURCES]
    if not all(names) or names[0] == names[1]:
        names = ["the first measurement", "the second"]
    known = {name: found for name, found in facts["quantities"].items() if found["estimate"] is not None}
    findings = listed([f"{_subject(name, found)} {_change(found)}" for name, found in known.items()])
    terms = [f"the target is {facts['target']}"] * bool(facts["target"])
    if cut := facts["cut"]:
        side = f"subsystem{'s' * (len(cut) > 1)} {listed(list(map(str, cut)))} (numbered from 0)"
        terms.append(f"the negativity is that between {side} and the rest")
    terms.append(
        f"brackets give {percent(facts['credibility'])} confidence intervals{_provisos(facts, names)}"
    )
    software = f"inregion {facts['package_version']}"
    return printable(f"From {names[0]} to {names[1]}, {findings}; {'; '.join(terms)} ({software}).")


def comparison_summary(facts: Facts) -> str:
    header = ["", *SOURCES, "b − a ± error", f"{percent(facts['credibility'])} interval"]
    rows = [
        [
            printable(name),
            *(rounded(found[source]["estimate"], found[source]["error"]) for source in SOURCES),
            measured(found["estimate"], found["error"]),
            interval(found["lower"], found["upper"], found["error"]),
        ]
        for name, found in facts["quantities"].items()
    ]
    notes = [
        printable(f"{name}: {found['note']}") for name, found in facts["quantities"].items() if found["note"]
    ]
    if facts["calibration"]:
        notes.append(_CALIBRATIONS[facts["calibration"]])
    return joined(
        wrapped(*(_source_line(name, facts) for name in SOURCES)),
        aligned([header, *rows]) + wrapped(*notes),
        wrapped(*(f"WARNING: {each}" for each in facts["warnings"])),
        wrapped(f"For an article: {facts['sentence']}"),
        wrapped(
            printable(f"Definitions: {'; '.join(each['meaning'] for each in facts['quantities'].values())}.")
        ),
        *_assumed(facts),
    )


def _quantity(found: xr.Dataset) -> Facts:
    return {
        **{key: _number(found[key]) for key in _NUMBERS},
        **{key: found[f"quantity_{key}"].item() for key in ("meaning", "phrase", "note")},
        **{
            name: {key: _number(found[f"source_{key}"].sel(source=name)) for key in ("estimate", "error")}
            for name in SOURCES
        },
    }


def _source(found: xr.Dataset) -> Facts:
    return {
        "source": found["source_name"].item(),
        "copies": found["copies"].item(),
        "error_scale": found["error_scale"].item(),
        "fit_untested": bool(found["fit_untested"]),
        "conventions": found["conventions_assumed"].item().splitlines(),
    }


def _number(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def _subject(name: str, found: Facts) -> str:
    if not found["phrase"]:
        return f"⟨{name}⟩"
    return re.sub("^an? ", "the ", found["phrase"])


def _change(found: Facts) -> str:
    estimate, error, lower, upper = (found[key] for key in ("estimate", "error", "lower", "upper"))
    if lower > 0:
        return f"rose by {rounded(estimate, error)} {interval(lower, upper, error)}"
    if upper < 0:
        return f"fell by {rounded(-estimate, error)} {interval(-upper, -lower, error)}"
    return f"did not change significantly ({rounded(estimate, error)} {interval(lower, upper, error)})"


def _provisos(facts: Facts, names: list[str]) -> str:
    named = dict(zip(SOURCES, names, strict=True))
    calibrations = {"shared": "one calibration that corrects both", "separate": "a calibration of each"} | {
        source: f"a calibration that corrects only {name}" for source, name in named.items()
    }
    said = [f"include the noise of {calibrations[facts['calibration']]}"] if facts["calibration"] else []
    scales = [
        f"{scale:.2f} for {name}"
        for source, name in named.items()
        if (scale := facts[source]["error_scale"]) > 1
    ]
    if scales:
        said.append(f"are widened by a scale factor of {listed(scales)} because the fit was rejected")
    if untested := [name for source, name in named.items() if facts[source]["fit_untested"]]:
        said.append(f"assume shot noise alone for {listed(untested)}, whose fit cannot be tested")
    return f", which {listed(said)}" if said else ""


def _source_line(name: str, facts: Facts) -> str:
    found = facts[name]
    counts = f"{found['copies']:,.0f} counts of {facts['system']}"
    scale = f", with a scale factor of {found['error_scale']:.2f}" * (found["error_scale"] > 1)
    return f"{name}: {', '.join(filter(None, [found['source'], counts]))}{scale}."


def _assumed(facts: Facts) -> list[list[str]]:
    """Less the warnings, which have been said."""
    a, b = ([each for each in facts[name]["conventions"] if not each.startswith(WARNING)] for name in SOURCES)
    groups = {
        "both": [each for each in a if each in b],
        "a": [each for each in a if each not in b],
        "b": [each for each in b if each not in a],
    }
    return [wrapped(" ".join([f"Assumed for {name}:", *said])) for name, said in groups.items() if said]
