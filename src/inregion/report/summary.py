"""The summary in the terminal."""

import textwrap

import xarray as xr

from inregion.report import wording
from inregion.report.facts import facts

WIDTH = 79


def summary(result: xr.Dataset) -> str:
    found = facts(result)
    regions = _wrapped(wording.method_line(found), found["verdict"])
    notes = [f"Fidelity is (tr √(√σ ρ √σ))². {wording.target_line(found)}"] if found["target"] else []
    if found["posterior"]:
        notes = [f"{wording.interval_line(found)} {found['posterior']['verdict']}", *notes]
    paragraphs = [
        _wrapped(found["source"], wording.data_line(found)),
        _aligned(wording.region_table(found)) + regions,
        _aligned(wording.property_table(found)) + _wrapped(*notes),
        _wrapped(*(f"Assumed: {each}" for each in found["conventions"])),
        _wrapped(wording.fit_line(found), *(f"WARNING: {each}" for each in found["warnings"])),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _wrapped(*sentences: str) -> list[str]:
    return [line for each in sentences for line in textwrap.wrap(each, WIDTH, break_on_hyphens=False)]


def _aligned(table: wording.Table) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [("  " + "   ".join(map(str.ljust, row, widths))).rstrip() for row in table]
