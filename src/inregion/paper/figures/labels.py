"""The words and numbers that figures and the table say about a result."""

import json
import math
import textwrap
from collections.abc import Mapping, Sequence
from string import ascii_lowercase

import xarray as xr

from inregion.priors.names import title_of
from inregion.settings import DEFAULT_CREDIBILITY

Case = Mapping[str, xr.Dataset]  # the datasets of one experiment, prior and method, by kind

LOG_LAMBDA = r"$\log\lambda$"
MISSED = "missed the target accuracy"
FISHER_FRAME = r"$\delta r_k$ is $r - r_\mathrm{ML}$ along the $k$-th widest axis of the Fisher ellipsoid"
NAME_LINES, MAX_PLACES = 2, 8


def letter(index: int) -> str:
    """(a) to (z), then (aa) and so on."""
    repeats, position = divmod(index, len(ascii_lowercase))
    return f"({ascii_lowercase[position] * (repeats + 1)})"


def name_of(dataset: xr.Dataset, width: int) -> str:
    """The experiment's name as plain text, in short lines. A very long one loses its middle."""
    name, room = " ".join(dataset.attrs["experiment"].split()), NAME_LINES * width
    if len(name) > room:
        name = f"{name[: room // 2]}…{name[1 - room // 2 :]}"
    lines = textwrap.wrap(name, width, break_on_hyphens=False)
    return "\n".join(lines).replace("$", r"\$")


def dimension_and_rank(dataset: xr.Dataset) -> str:
    """The rank of ρ_ML is left out where it is full."""
    dimension = dataset.attrs["dimension"]
    rank = int(dataset.get("rank", dataset.attrs.get("rank", dimension)))
    return f"$D = {dimension}$" + (f", rank {rank}" if rank < dimension else "")


def headings(datasets: Sequence[xr.Dataset], width: int) -> list[str]:
    """What tells each dataset from the others. Names are added for measured data, or if nothing else does."""
    facts = [dimension_and_rank(each) for each in datasets]
    if any(each.attrs.get("prior", "uniform") != "uniform" for each in datasets):
        priors = (title_of(each.attrs["prior"]) for each in datasets)
        facts = [f"{fact}, {prior}" for fact, prior in zip(facts, priors, strict=True)]
    measured = any("data" in json.loads(each.attrs.get("settings", "{}")) for each in datasets)
    if len(set(facts)) == len(facts) and not measured:
        return facts
    return [f"{fact}\n{name_of(each, width)}" for fact, each in zip(facts, datasets, strict=True)]


def has_regions(case: Case) -> bool:
    return "regions_left_out" not in case["region"].attrs


def credibility_shown(region: xr.Dataset) -> float:
    """That of the one credible region which the table and figure S2 give."""
    return float(region.attrs.get("credibility_shown", DEFAULT_CREDIBILITY))


def has_converged(region: xr.Dataset) -> bool:
    return bool(region.attrs["converged"])


def with_verdict(heading: str, region: xr.Dataset) -> str:
    return heading if has_converged(region) else f"{heading}\n{MISSED.capitalize()}"


def is_relative(region: xr.Dataset) -> bool:
    return region.attrs["size_normalisation"] == "relative"


def size_label(regions: Sequence[xr.Dataset]) -> str:
    return r"$\log S$" + (" (relative)" if any(map(is_relative, regions)) else "")


def method_label(regions: Sequence[xr.Dataset]) -> str:
    methods = dict.fromkeys(f"“{region.attrs['method']}”" for region in regions)
    return f"method {' and '.join(methods)}"


def sampling_note(regions: Sequence[xr.Dataset]) -> str:
    return f"Sampled by {method_label(regions)}; bars are standard errors"


def theory_label(cases: Sequence[Case]) -> str:
    models = {"A": "ellipsoid", "B": "cap"}
    shown = [models[kind] for kind in sorted({case["theory"].attrs["case"] for case in cases})]
    beside_another = any(case["region"].attrs["prior"] != "uniform" for case in cases)
    return f"large-$N$ {' or '.join(shown)}" + (", for the uniform prior" if beside_another else "")


def power_of_ten(number: float) -> str:
    """For mathtext: 500, 2×10⁵ or 10⁷."""
    if 1e-3 <= abs(number) < 1e4:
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
