"""The words for what follows the answer: the regions and the posterior."""

from inregion.report.answer import Table, listed
from inregion.report.facts import Facts, prior_title
from inregion.report.rounding import interval, measured, measured_in_powers, percent, rounded

_REGION_ROWS = {
    "credibility": "credibility C",
    "log_lambda": "ln λ",
    "log_size": "ln S (size)",
    "capacity_hs": "Hilbert-Schmidt capacity",
    "capacity_trace": "trace-class capacity",
    "capacity_bures": "Bures capacity",
}
_OUTSIDE = (
    "This only means that the counts can tell the state from the target, as enough counts always can. "
    "The fidelity says how close the two are."
)
_METHODS = {
    "exact": "sampled on the true likelihood",
    "paper": "sampled by the article's algorithm",
    "laplace": "from the closed form",
}


def method_line(facts: Facts) -> str:
    sampler = f" ({facts['sampler']} sampler)" if facts["sampler"] and facts["method"] == "exact" else ""
    line = f"Regions {_METHODS[facts['method']]}{sampler}, with the {prior_title(facts)}."
    if facts["size_normalisation"] == "relative":
        line += (
            " S is relative to the largest region sampled, and the plausible region depends on that choice."
        )
    return line


def region_line(facts: Facts) -> str:
    """The stated region in brief."""
    region = facts["region"]
    bound, size = (measured(region[key], region[f"{key}_se"]) for key in ("log_lambda", "log_size"))
    return f"The {percent(facts['credibility'])} region has ln λ = {bound} and ln S = {size}."


def region_table(facts: Facts) -> Table:
    regions = {"plausible region": facts["plausible_region"]}
    if facts["region"]["log_lambda"] is not None:
        regions = {f"{percent(facts['credibility'])} region": facts["region"], **regions}
    rows = [
        [label, *(measured_in_powers(region[key], region[f"{key}_se"]) for region in regions.values())]
        for key, label in _REGION_ROWS.items()
        if any(region[key] is not None for region in regions.values())
    ]
    return [["", *regions], *rows]


def target_line(facts: Facts) -> str:
    target, region = facts["target"], facts["region"]
    if not target or target["in_region"] is None:
        return ""
    line = (
        f"The target lies {_side(target['in_region'])} the {percent(region['credibility'])} "
        f"region and {_side(target['in_plausible_region'])} the plausible region"
    )
    meaning = "" if target["in_region"] else f" {_OUTSIDE}"
    if target["log_lambda"] is None:
        return f"{line}: it forbids an outcome that was seen.{meaning}"
    line += f": its ln(L/Lmax) is {target['log_lambda']:z.2f}."
    # Without sampling there is no error bar, only the closed form's own inaccuracy.
    doubt = 2 * (region["log_lambda_se"] or 0.05 * abs(region["log_lambda"]))
    if abs(target["log_lambda"] - region["log_lambda"]) <= doubt:
        line += " That is at the region's edge, within the numerical error."
    return line + meaning


def pull_line(facts: Facts) -> str:
    """Names each posterior mean that lies more than one error from the estimate."""
    pulls = []
    for name, found in facts["quantities"].items():
        mean, estimate, error = (
            facts["properties"].get(name, {}).get("mean"),
            found["estimate"],
            found["error"],
        )
        if mean is not None and error and abs(mean - estimate) > error:
            way = "lowers" if mean < estimate else "raises"
            pulls.append(f"{way} the {name} by {abs(mean - estimate) / error:.1f} standard deviations")
    if not pulls:
        return ""
    return (
        f"The {prior_title(facts)} {listed(pulls)}. That affects the posterior's means and intervals "
        "in region.nc, so do not quote those. The numbers at the top use no prior."
    )


def stored_posterior_table(facts: Facts) -> Table:
    """For a result without quantities. Beside them it would be a second interval to choose from."""
    table = [["", "ML", "posterior mean ± sd", "posterior interval"]]
    for name, found in facts["properties"].items():
        sd = found["sd"] or 1e-3
        ends = interval(found["lower"], found["upper"], sd)
        table.append([name, rounded(found["ml"], sd), measured(found["mean"], sd), ends])
    return table if facts["posterior"] else [row[:2] for row in table]


def stored_posterior_line(facts: Facts) -> str:
    return (
        f"Each interval has posterior probability {percent(facts['credibility'])}. Do not quote them: the "
        "prior pulls the purity and fidelity of a nearly pure state down, often beyond the interval."
    )


def _side(is_inside: bool) -> str:
    return "inside" if is_inside else "outside"
