"""summary.md: the main numbers of every result, with their errors and the verdict."""

import math
import re
from collections.abc import Sequence

import xarray as xr

from inregion.paper.figures.labels import (
    Case,
    credibility_shown,
    has_converged,
    has_regions,
    is_relative,
    plus_minus,
)
from inregion.regions.lookup import credible_region
from inregion.settings import DEFAULT_CREDIBILITY

REGION_COLUMNS = {
    "log_lambda": "log λ",
    "log_size": "log S",
    "capacity_hs": "S_HS",
    "capacity_trace": "S_tr",
    "capacity_bures": "S_B",
}
NOT_SAMPLED = "–"
INTRODUCTION = """\
# Summary of the results

The rank is that of the ML state, and λ_crit bounds the plausible region. The columns from log λ to S_B
describe the region of credibility {credibility}: its level, its size and its Hilbert-Schmidt,
trace-class and Bures capacities. Logarithms are natural, and ± gives one standard error.
"""
RELATIVE = """
† S and λ_crit are relative: the largest region is taken to have size 1. The method `paper` always does
that, and `exact` does where the prior itself could not be sampled.
"""


def markdown(cases: Sequence[Case]) -> str:
    regions = [case["region"] for case in cases if has_regions(case)]
    levels = set(map(credibility_shown, regions)) or {DEFAULT_CREDIBILITY}
    rows = [_row(region, with_credibility=len(levels) > 1) for region in regions]
    introduction = INTRODUCTION.format(credibility="C" if len(levels) > 1 else f"{100 * min(levels):g}%")
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)] if rows else []
    table = "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
    left_out = (case["region"].attrs for case in cases if not has_regions(case))
    reasons = {facts["experiment"]: facts["regions_left_out"] for facts in left_out}
    notes = "".join(f"\n{_literal(name)}: {_literal(reason)}\n" for name, reason in reasons.items())
    return f"{introduction}\n{table}{RELATIVE if any(map(is_relative, regions)) else ''}{notes}"


def _row(region: xr.Dataset, with_credibility: bool) -> dict[str, str]:
    credibility = credibility_shown(region)
    facts, credible = region.attrs, credible_region(region, credibility)
    error = region["credibility_se"].values.max()
    row = {
        "experiment": _literal(facts["experiment"]),
        "prior": _literal(facts["prior"]),
        "method": facts["method"],
        "D": str(facts["dimension"]),
        "M": str(facts["outcomes"]),
        "N": f"{float(region['copies']):.12g}",
        "rank": str(int(region["rank"])),
        "log λ_crit": _number(float(region["log_lambda_crit"]), float(region["log_lambda_crit_se"])),
        **({"C": f"{credibility:g}"} if with_credibility else {}),
        **{title: _number(*credible[name]) for name, title in REGION_COLUMNS.items()},
        "largest error of C": NOT_SAMPLED if math.isnan(error) else f"{error:.4f}",
        "verdict": "Converged" if has_converged(region) else f"**{_literal(facts['verdict'])}**",
    }
    if is_relative(region):
        row["log λ_crit"] += " †"
        row["log S"] += " †"
    if not math.isclose(credible["credibility"][0], credibility, abs_tol=1e-3):
        row |= dict.fromkeys(REGION_COLUMNS.values(), "outside the levels")
    return row


def _number(value: float, error: float) -> str:
    """The closed form of a fast run has no errors, and no capacities."""
    if math.isnan(value):
        return NOT_SAMPLED
    return f"{value:.4g}" if math.isnan(error) else plus_minus(value, error)


def _literal(text: str) -> str:
    """Text that stays text in a cell. An underscore inside a word means nothing to Markdown."""
    return re.sub(r"[\\`*\[\]<>|$&~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
