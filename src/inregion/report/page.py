"""report.html: one file, with no script and nothing to fetch."""

import base64
import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import xarray as xr

from inregion.errors import InputError
from inregion.report import answer, article, diagnostics, fit, matrix, notes, rounding
from inregion.report.facts import Result, facts, opened, prior_meaning
from inregion.report.images import plot_files
from inregion.report.plots import page_plots
from inregion.report.printable import printable
from inregion.report.subjects import subject_of
from inregion.storage.atomic import replacing


def write_report(result: Result, path: str | os.PathLike[str]) -> Path:
    """Write the page of a result of `inregion.certify`, or of a region.nc, and return its path.

    A `path` that is a folder gets a report.html.
    """
    result, path = opened(result), Path(path).expanduser()
    if path.is_dir():
        path /= "report.html"
    if _holds_other_data(path):
        raise InputError(f"{path} would be overwritten by a page; give a name that ends in .html")
    html = page(result, plot_files(page_plots(result), ("png",)))
    with replacing(path) as temporary:
        temporary.write_text(html, encoding="utf-8")
    return path


def page(result: xr.Dataset, files: Mapping[str, bytes]) -> str:
    """`files` are those of the result's plots."""
    words = {"article": article, "diagnostics": diagnostics, "fit": fit, "matrix": matrix, "notes": notes}
    subject = subject_of(facts(result))
    return rendered(
        subject.noun, files, facts=subject.facts, subject=subject, prior_meaning=prior_meaning, **words
    )


def rendered(template: str, files: Mapping[str, bytes], **names: Any) -> str:
    plots = {
        name.removesuffix(".png"): f"data:image/png;base64,{base64.b64encode(content).decode()}"
        for name, content in files.items()
        if name.endswith(".png")
    }
    return (
        _templates()
        .get_template(f"{template}.html.jinja")
        .render(plots=plots, answer=answer, rounding=rounding, **names)
    )


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("inregion.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["printable"] = printable
    return templates


def _holds_other_data(path: Path) -> bool:
    if not path.exists() or path.suffix.lower() in (".html", ".htm"):
        return False
    with path.open("rb") as file:
        return file.read(9) not in (b"", b"<!DOCTYPE")
