"""Sentences and tables that the summary and the page share."""

import math

from inregion.report.facts import Facts

Table = list[list[str]]  # the first row is the header

UNKNOWN = "–"
_REGION_ROWS = {
    "credibility": "credibility C",
    "log_lambda": "ln λ",
    "log_size": "ln S (size)",
    "capacity_hs": "Hilbert-Schmidt capacity",
    "capacity_trace": "trace-class capacity",
    "capacity_bures": "Bures capacity",
}
_METHODS = {
    "exact": "sampled on the true likelihood",
    "paper": "sampled by the article's algorithm",
    "laplace": "from the closed form",
}


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def decimals(error: float) -> int:
    """Enough to show two digits of the error."""
    return min(12, max(0, 1 - math.floor(math.log10(error))))


def fixed(value: float | None, places: int) -> str:
    return UNKNOWN if value is None else f"{value:z.{places}f}"


def measured(value: float | None, error: float | None) -> str:
    if value is None:
        return UNKNOWN
    if not error or error < 1e-7 * abs(value):
        return f"{value:z.5g}"
    if 0 < value < 1e-3:
        power = math.floor(math.log10(value))
        return f"({measured(value / 10**power, error / 10**power)})e{power}"
    return f"{fixed(value, decimals(error))} ± {fixed(error, decimals(error))}"


def data_line(facts: Facts) -> str:
    copies = f"{facts['copies']:,.2f}".removesuffix(".00")
    return (
        f"Dimension {facts['dimension']}, {facts['outcomes']:,} outcomes, {copies} counts. "
        f"The maximum-likelihood (ML) state has rank {facts['rank']} "
        f"and purity {facts['properties']['purity']['ml']:.4f}."
    )


def method_line(facts: Facts) -> str:
    line = f"Regions {_METHODS[facts['method']]}, with the {facts['prior']} prior."
    if facts["size_normalisation"] == "relative":
        line += (
            " S is relative to the largest region sampled, and the plausible region depends on that choice."
        )
    return line


def region_table(facts: Facts) -> Table:
    regions = (facts["region"], facts["plausible_region"])
    rows = [
        [label, *(measured(region[key], region[f"{key}_se"]) for region in regions)]
        for key, label in _REGION_ROWS.items()
        if regions[0][key] is not None
    ]
    return [["", f"{percent(regions[0]['credibility'])} region", "plausible region"], *rows]


def property_table(facts: Facts) -> Table:
    table = [
        ["", "ML", "mean ± sd", f"{percent(facts['region']['credibility'])} interval"],
        *([name, *interval_cells(found)] for name, found in facts["properties"].items()),
    ]
    return table if facts["posterior"] else [row[:2] for row in table]


def interval_cells(found: Facts) -> list[str]:
    """The ML value, the posterior mean with its standard deviation, and the interval."""
    places = decimals(found["sd"]) if found["sd"] else 4
    ml, mean, sd, lower, upper = (fixed(found[key], places) for key in ("ml", "mean", "sd", "lower", "upper"))
    return [ml, f"{mean} ± {sd}", f"[{lower}, {upper}]"]


def interval_line(facts: Facts) -> str:
    return (
        "Each interval holds its quantity with posterior probability "
        f"{percent(facts['region']['credibility'])}, with equal tails, on the true likelihood whichever the "
        "method. A flat prior pulls the purity and fidelity of a nearly pure state below their ML values."
    )


def target_line(facts: Facts) -> str:
    target, region = facts["target"], facts["region"]
    line = (
        f"The target {target['name']} lies {_side(target['in_region'])} the {percent(region['credibility'])} "
        f"region and {_side(target['in_plausible_region'])} the plausible region"
    )
    if target["log_lambda"] is None:
        return f"{line}: it forbids an outcome that was seen."
    line += f": its ln(L/Lmax) is {target['log_lambda']:z.2f}."
    # Without sampling there is no error bar, only the closed form's own inaccuracy.
    doubt = 2 * (region["log_lambda_se"] or 0.05 * abs(region["log_lambda"]))
    if abs(target["log_lambda"] - region["log_lambda"]) <= doubt:
        line += " That is at the region's edge, within the numerical error."
    return line


def fit_line(facts: Facts) -> str:
    fit = facts["fit"]
    finding = "rejected" if fit["rejected"] else "not rejected"
    return (
        f"The fit is {finding} at the {percent(fit['level'])} level: "
        f"G = {fit['statistic']:.1f}, with a conservative p-value of {fit['p_value']:.3g}."
    )


def _side(is_inside: bool) -> str:
    return "inside" if is_inside else "outside"
