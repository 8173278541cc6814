"""The words for the test of fit."""

from inregion.report.answer import Table
from inregion.report.facts import Facts
from inregion.report.rounding import percent
from inregion.report.subjects import subject_of


def verdict_line(facts: Facts) -> str:
    fit = facts["fit"]
    if fit["verdict"] == "untested":
        return (
            "The fit is untested: this measurement has no outcome to spare, so noise beyond shot noise would "
            "pass unseen, and the intervals would be too narrow. Repeated rounds, listed with a column "
            f"'round', or {subject_of(facts).spare_outcomes()} would test it."
        )
    tests = _tests(fit)
    decisive = next((each for each in tests if each["p_value"] <= each["level"]), fit)
    level = percent(round(sum(each["level"] for each in tests), 9))
    return f"The fit is {fit['verdict']} at the {level} level (p = {decisive['p_value']:.2g})."


def statistics_table(facts: Facts) -> Table:
    """An untested fit shows no p-value, which would be near 1 whatever the counts."""
    if facts["fit"]["verdict"] == "untested":
        return []
    rows = [
        [
            each["test"] or "likelihood-ratio statistic G = 2 Σ n log(n/μ)",
            *(f"{each[key]:,.1f}" if each[key] is not None else "–" for key in ("statistic", "expected")),
            *(f"{each[key]:.2g}" for key in ("p_value", "level")),
        ]
        for each in _tests(facts["fit"])
    ]
    return [["statistic", "found", "shot noise gives", "p", "rejects at"], *rows]


def worst_table(facts: Facts) -> Table:
    rows = [
        [each["name"], f"{each['count']:,.10g}", f"{each['expected']:,.1f}", f"{each['residual']:+z.1f}"]
        for each in facts["fit"]["worst"]
    ]
    return [["largest residuals", "count", f"ML {subject_of(facts).noun}", "residual"], *rows] if rows else []


def _tests(fit: Facts) -> list[Facts]:
    return [fit, fit["second"]] if fit["second"] else [fit]
