"""quantities.csv and quantities.tex, of one result or of several by the names of their experiments."""

import csv
import io
from collections.abc import Mapping

import xarray as xr

from inregion.report.facts import QUOTED, Facts, Result, facts, opened
from inregion.report.labels import as_cell
from inregion.report.manuscript.latex import SIGNATURE, latex_file

__all__ = ["FIRST_COLUMN", "SIGNATURE", "Results", "quantities_csv", "quantities_tex"]

Results = Result | Mapping[str, Result] | Mapping[str, Facts]
FIRST_COLUMN = "experiment"


def quantities_csv(results: Results, first_column: str = FIRST_COLUMN) -> str:
    """With all digits. A number that the counts do not determine is an empty cell."""
    text = io.StringIO()
    table, start = csv.writer(text), 0 if _are_named(results) else 1
    table.writerow([first_column, "quantity", *QUOTED][start:])
    for experiment, found in _experiments(results).items():
        for name, numbers in found["quantities"].items():
            table.writerow([as_cell(experiment), as_cell(name), *(numbers[key] for key in QUOTED)][start:])
    return text.getvalue()


def quantities_tex(results: Results) -> str:
    r"""Defines \inregion[experiment]{quantity}{part} and \inregiontable, and prints nothing by itself."""
    return latex_file(_experiments(results), _are_named(results))


def _are_named(results: Results) -> bool:
    return isinstance(results, Mapping) and not isinstance(results, xr.Dataset)


def _experiments(results: Results) -> dict[str, Facts]:
    named: Mapping = results if _are_named(results) else {"": results}  # type: ignore[assignment]
    return {
        str(name): each if isinstance(each, dict) else facts(opened(each)) for name, each in named.items()
    }
