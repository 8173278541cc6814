"""The words and numbers that figures and the table say about a result."""

import json
import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import PurePath
from string import ascii_lowercase
from typing import Any

import xarray as xr

from inregion.priors.names import title_of
from inregion.settings import DEFAULT_CREDIBILITY

Case = Mapping[str, xr.Dataset]  # the datasets of one experiment, prior and method, by kind

LOG_LAMBDA = r"$\log\lambda$"
MISSED = "missed the target accuracy"
ESTIMATE = r"$\rho_\mathrm{ML}$"
MEASUREMENTS = {
    "square-root": "square-root POM",
    "sic": "SIC POM",
    "mub": "mutually unbiased bases",
    "pauli": "Pauli bases",
}
NAME_WIDTH, NAME_LINES, MAX_PLACES = 18, 2, 8  # that many characters fit above the narrowest panel


def letter(index: int) -> str:
    """(a) to (z), then (aa) and so on."""
    repeats, position = divmod(index, len(ascii_lowercase))
    return f"({ascii_lowercase[position] * (repeats + 1)})"


def name_of(dataset: xr.Dataset) -> str:
    return plain(dataset.attrs["experiment"])


def plain(text: str) -> str:
    """A user's name for something as plain text, in short lines. A very long one loses its middle."""
    name, room = " ".join(text.split()), NAME_LINES * NAME_WIDTH
    if len(name) > room:
        name = f"{name[: room // 2]}…{name[1 - room // 2 :]}"
    lines = textwrap.wrap(name, NAME_WIDTH, break_on_hyphens=False)
    return "\n".join(lines).replace("$", r"\$")


def set_up(dataset: xr.Dataset) -> str:
    """D, the rank of the estimate, M and N, as far as the dataset knows them."""
    facts = _settings(dataset) | dataset.attrs
    facts |= {name: float(dataset[name]) for name in ("rank", "copies") if name in dataset}
    parts = [f"$D = {facts['dimension']}$"]
    if "rank" in dataset or "rank" in dataset.attrs:
        rank = f"rank {facts['rank']:g}" if facts["rank"] < facts["dimension"] else "full rank"
        parts.append(f"{ESTIMATE} of {rank}")
    if "outcomes" in facts:
        parts.append(f"$M = {facts['outcomes']}$")
    if "copies" in facts:
        parts.append(f"$N = {power_of_ten(facts['copies'], plain_below=1e6)}$")
    return ", ".join(parts)


def headings(datasets: Sequence[xr.Dataset], priors: bool = True) -> list[str]:
    """What tells each dataset from the others. Names are added to measured data, or if nothing else does."""
    columns = [list(map(set_up, datasets))]
    measurements = [_measurement(each) for each in datasets]
    if set(measurements) - {"", MEASUREMENTS["square-root"]}:
        columns.append(measurements)
    if priors and any(each.attrs.get("prior", "uniform") != "uniform" for each in datasets):
        columns.append([prior_of(each) for each in datasets])
    facts = [", ".join(filter(None, row)) for row in zip(*columns, strict=True)]
    named = {(fact, each.attrs["experiment"]) for fact, each in zip(facts, datasets, strict=True)}
    owners = Counter(fact for fact, _ in named)
    return [
        f"{fact}\n{name_of(each)}" if owners[fact] > 1 or not measurement else fact
        for fact, measurement, each in zip(facts, measurements, datasets, strict=True)
    ]


def in_one_line(heading: str) -> str:
    """The name follows the facts, though a long one keeps its own breaks."""
    return heading.replace("\n", ", ", 1)


def prior_of(dataset: xr.Dataset) -> str:
    return title_of(plain(dataset.attrs["prior"]))


def _measurement(dataset: xr.Dataset) -> str:
    """That of a simulated experiment, and nothing for measured counts."""
    settings = _settings(dataset)
    if "data" in settings:
        return ""
    given = str(settings.get("measurement") or "square-root")
    return MEASUREMENTS.get(given) or f"POM “{plain(PurePath(given).name)}”"


def _settings(dataset: xr.Dataset) -> dict[str, Any]:
    return dict(json.loads(dataset.attrs.get("settings", "{}")))


def has_regions(case: Case) -> bool:
    return "regions_left_out" not in case["region"].attrs


def credibility_shown(region: xr.Dataset) -> float:
    """That of the one credible region which the table and figure S2 give."""
    return float(region.attrs.get("credibility_shown", DEFAULT_CREDIBILITY))


def has_converged(region: xr.Dataset) -> bool:
    return bool(region.attrs["converged"])


def is_relative(region: xr.Dataset) -> bool:
    return region.attrs["size_normalisation"] == "relative"


def size_label(regions: Sequence[xr.Dataset]) -> str:
    return r"$\log S$" + (" (relative)" if any(map(is_relative, regions)) else "")


def method_label(regions: Sequence[xr.Dataset]) -> str:
    methods = dict.fromkeys(f"“{region.attrs['method']}”" for region in regions)
    return f"method {' and '.join(methods)}"


def sampling_note(regions: Sequence[xr.Dataset]) -> str:
    return f"Sampled by {method_label(regions)}"


def note_on_panels(panels: Sequence[Sequence[xr.Dataset]]) -> str:
    """The method of the regions in each panel, and the panels in which one missed its target."""
    missed = [letter(index) for index, regions in enumerate(panels) if not all(map(has_converged, regions))]
    note = sampling_note([region for regions in panels for region in regions])
    return f"{note}, which {MISSED} in {', '.join(missed)}" if missed else note


def power_of_ten(number: float, plain_below: float = 1e4) -> str:
    """For mathtext: 500, 2×10⁵ or 10⁷."""
    if 1e-3 <= abs(number) < plain_below:
        return f"{number:g}"
    mantissa, exponent = f"{number:.2e}".split("e")
    factor = "" if float(mantissa) == 1 else rf"{float(mantissa):g}{{\times}}"
    return f"{factor}10^{{{int(exponent)}}}"


def plus_minus(value: float, error: float) -> str:
    """The error to two digits, and the value to the same place."""
    if not (math.isfinite(value) and 0 < error < math.inf):
        return f"{value:.6g} ± {error:g}"
    if (largest := max(abs(value), error)) < 1e-3:
        exponent = math.floor(math.log10(largest))
        return f"({plus_minus(value / 10**exponent, error / 10**exponent)})e{exponent}"
    places = min(max(0, 1 - math.floor(math.log10(error))), MAX_PLACES)
    return f"{value:.{places}f} ± {error:.{places}f}"


def letters(first: int, count: int) -> str:
    return f"{letter(first)} to {letter(first + count - 1)}"


def level_of(study: xr.Dataset) -> str:
    return rf"$\log\lambda = {float(study['log_lambda']):.3g}$"
