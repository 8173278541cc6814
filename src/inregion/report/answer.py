"""The words for the numbers to quote, which head both the summary and the page."""

from inregion.report.facts import Facts
from inregion.report.printable import printable
from inregion.report.rounding import interval, measured, percent, rounded

Table = list[list[str]]  # the first row is the header

NEEDS_NEW_RUN = (
    "The numbers to quote need a new run: this result was stored without them. Run 'inregion certify' on "
    "its counts, or on the workflow's data.nc."
)


def quantity_table(facts: Facts) -> Table:
    rows = [[printable(name), *quantity_cells(found)] for name, found in facts["quantities"].items()]
    table = [["", *quantity_header(facts["credibility"])], *rows]
    truths = [
        rounded(each["true_value"], each["error"])
        for each in facts["quantities"].values()
        if "true_value" in each
    ]
    return (
        [[*row, truth] for row, truth in zip(table, ["true value", *truths], strict=True)]
        if truths
        else table
    )


def quantity_header(level: float) -> list[str]:
    return ["estimate ± error", f"{percent(level)} interval"]


def quantity_cells(found: Facts) -> list[str]:
    error = found["error"]
    return [measured(found["estimate"], error), interval(found["lower"], found["upper"], error)]


def bound_to_quote(found: Facts) -> str:
    """The end to quote instead of an estimate that lies at the other one, where the range cut it off."""
    estimate, lower, upper = (rounded(found[key], found["error"]) for key in ("estimate", "lower", "upper"))
    if lower == upper or estimate not in (lower, upper):
        return ""
    return "lower" if estimate == upper else "upper"


def is_scaled(facts: Facts) -> bool:
    return (facts["error_scale"] or 1) > 1


def is_complete(facts: Facts) -> bool:
    return bool(facts["dimensions_spanned"] >= facts["dimension"] ** 2)


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def counts_phrase(facts: Facts) -> str:
    return f"{facts['copies']:,.2f}".removesuffix(".00") + " counts"
