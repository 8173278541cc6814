"""The numbers of a sweep: one row for each value, repeat and prior."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from inregion.errors import InputError
from inregion.paper.theory.validity import applies
from inregion.regions.lookup import CAPACITIES, LONG_NAMES, credible_region
from inregion.storage.variables import variable

Member = Mapping[str, Any]  # the swept `value`, the `repeat`, and the `credibility` of the region to read

_OF_REGION = ("log_lambda", "log_size", *CAPACITIES)
_SAMPLED = {
    "log_lambda_crit": "log λ of the plausible region",
    **{name: LONG_NAMES[name] for name in _OF_REGION},
}
_CLOSED_FORMS = {"log_lambda_crit": "laplace", "log_size": "laplace", **dict.fromkeys(CAPACITIES, "large_n")}
_ORIGINS = {"laplace": "Laplace's method", "large_n": "the large-N ellipsoid or cap"}
_COLUMNS = {
    "repeat": "number of the data set",
    "prior": "prior",
    "experiment": "folder of the member",
    "dimension": "dimension D",
    "outcomes": "number M of outcomes",
    "copies": "total N of the counts",
    "rank": "rank of the ML state",
    "credibility": "credibility C of the region",
    "converged": "1 if the member met its target",
    "relative": "1 if S and λ_crit are relative to the largest region sampled",
    "large_n_applies": "1 if the closed forms of the capacities apply to this region",
    **_SAMPLED,
    **{f"{name}_se": f"standard error of {name}" for name in _SAMPLED},
    **{
        f"closed_form_{name}": f"{name} under the uniform prior, from {_ORIGINS[form]}"
        for name, form in _CLOSED_FORMS.items()
    },
}


def sweep_dataset(
    key: str, members: Sequence[Member], regions: Sequence[xr.Dataset], theories: Sequence[xr.Dataset] = ()
) -> xr.Dataset:
    """`theories` are one for each member, or none."""
    rows = [
        {key: member["value"]} | _sampled(member, region)
        for member, region in zip(members, regions, strict=True)
    ]
    for row, theory in zip(rows, theories, strict=False):
        row |= _closed_forms(theory, row["credibility"])
    meanings = {key: f"the swept key, {key}"} | _COLUMNS
    variables = {name: variable(meanings[name], [row[name] for row in rows], "member") for name in rows[0]}
    origin = json.loads(regions[0].attrs.get("settings", "{}")).get("simulation_name")
    base = origin["base"] if isinstance(origin, dict) else {}
    dropped = " and ".join(name for name in ("rank", "clear_at") if name in base)
    return xr.Dataset(
        variables, attrs={"swept": key, "method": regions[0].attrs["method"], "dropped": dropped}
    )


def sweep_csv(sweep: xr.Dataset) -> str:
    text = io.StringIO()
    columns = [[name, *map(_cell, values.values.tolist())] for name, values in sweep.data_vars.items()]
    csv.writer(text, lineterminator="\n").writerows(zip(*columns, strict=True))
    return text.getvalue()


def _sampled(member: Member, region: xr.Dataset) -> dict[str, Any]:
    facts = region.attrs
    if reason := facts.get("regions_left_out"):
        raise InputError(f"A sweep needs regions. {reason}")
    found = credible_region(region, member["credibility"])
    if abs(found["credibility"][0] - member["credibility"]) > 1e-3:  # it lies outside the levels
        found = dict.fromkeys(found, (np.nan, np.nan))
    found["log_lambda_crit"] = float(region["log_lambda_crit"]), float(region["log_lambda_crit_se"])
    return {
        "repeat": member["repeat"],
        **{name: facts[name] for name in ("prior", "experiment", "dimension", "outcomes")},
        "copies": float(region["copies"]),
        "rank": int(region["rank"]),
        "credibility": member["credibility"],
        "converged": int(facts["converged"]),
        "relative": int(facts["size_normalisation"] == "relative"),
        **{name + end: found[name][place] for name in _SAMPLED for place, end in enumerate(("", "_se"))},
    }


def _closed_forms(theory: xr.Dataset, credibility: float) -> dict[str, float]:
    found: dict[str, float] = {
        "large_n_applies": int(np.interp(credibility, theory["large_n_credibility"], applies(theory)) == 1)
    }
    for name, form in _CLOSED_FORMS.items():
        curve = theory[f"{form}_{name}"].values
        value = np.interp(credibility, theory[f"{form}_credibility"], curve) if curve.ndim else curve
        found[f"closed_form_{name}"] = float(value)
    return found


def _cell(value: object) -> object:
    """A spreadsheet would take text that begins with one of these for a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@")) else value
