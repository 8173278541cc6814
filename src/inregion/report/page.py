"""report.html: one file, with no script and nothing to fetch."""

from itertools import combinations_with_replacement

import jinja2
import xarray as xr

from inregion.report import wording
from inregion.report.facts import Facts, facts
from inregion.report.plots import level_names, plots


def page(result: xr.Dataset) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("inregion.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    found = facts(result)
    return templates.get_template("page.html.jinja").render(
        facts=found, wording=wording, plots=plots(result), elements=_element_table(found)
    )


def _element_table(found: Facts) -> wording.Table:
    """The upper triangle, which fixes the rest."""
    names, table = level_names(found["dimension"]), wording.property_table(found)[:1]
    for row, column in combinations_with_replacement(range(len(names)), 2):
        for part, prefix in [("real", "")] if row == column else [("real", "Re "), ("imag", "Im ")]:
            element = {key: matrix and matrix[row][column] for key, matrix in found["rho"][part].items()}
            cells = [f"{prefix}⟨{names[row]}|ρ|{names[column]}⟩", *wording.interval_cells(element)]
            table.append(cells[: len(table[0])])
    return table
