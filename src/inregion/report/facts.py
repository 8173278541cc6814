"""The findings as plain nested data: what `--json` prints, and what the summary and the page word.

Only this module knows which parts a result may lack: those stored by release 1.0.0 have no quantities,
the workflow's may have regions alone, and incomplete or large measurements have no regions.
"""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from inregion.errors import InputError
from inregion.estimation.fit import residuals
from inregion.priors.names import meaning_of, title_of
from inregion.quantities.standard import STANDARD
from inregion.regions.lookup import LONG_NAMES
from inregion.spaces import process
from inregion.spaces.space import Space
from inregion.storage.netcdf import read

Facts = dict[str, Any]
Result = xr.Dataset | str | os.PathLike[str]

QUOTED = ("estimate", "error", "lower", "upper")
_DETAILS = ("best_phases", "best_unitaries_real", "best_unitaries_imag", "chsh_settings")
_OF_RELEASE_1_1 = ("fidelity", "purity", "negativity", "concurrence")  # its other quantities are observables
_STATISTICS = ("ml", "mean", "sd", "lower", "upper")


def opened(result: Result) -> xr.Dataset:
    """The dataset itself, or that of a region.nc."""
    if isinstance(result, str | os.PathLike):
        result = read(Path(result).expanduser())
    if not isinstance(result, xr.Dataset) or not {"rho_ml_real", "copies"} <= result.variables.keys():
        raise InputError("this is not a result; give what inregion.certify returns, or a region.nc")
    return result


def facts(result: xr.Dataset) -> Facts:
    """What was not computed, and any number that is not finite, is None."""
    attrs, is_process = result.attrs, "ptm_ml" in result
    return {
        "quantities": _quantities(result),
        "process": _process(result),
        "verdicts": _verdicts(result),
        "cut": [int(each) for each in attrs["cut"].split()] if "cut" in attrs else None,
        "credibility": _plain(result, "region_credibility"),
        "error_scale": _plain(result, "error_scale"),
        "error_scale_reason": attrs.get("error_scale_reason", ""),
        "warnings": attrs.get("warnings", "").splitlines(),
        "hints": attrs.get("hints", "").splitlines(),
        "conventions": attrs.get("conventions_assumed", "").splitlines(),
        "source": attrs.get("source") or attrs.get("experiment", ""),
        **{key: attrs.get(key) for key in ("package_version", "method", "sampler", "prior")},
        **{key: int(attrs[key]) for key in ("dimension", "outcomes")},
        "space": _space(result).kind,
        "subsystems": list(_space(result).dims),
        "letters": attrs.get("letters", "").split(),
        "dimensions_spanned": _spanned(result),
        "readout_calibrated": bool(attrs.get("readout_calibrated")),
        **_values(result, "{}", ("copies", "rank", "ml_eigenvalues")),
        "settings": json.loads(attrs["settings"]),
        **_regions(result),
        "properties": {
            name: {"meaning": kind.meaning, **_values(result, f"{name}_{{}}", _STATISTICS)}
            for name, kind in STANDARD.items()
            if f"{name}_ml" in result
        },
        "rho": {
            part: _values(result, f"rho_{{}}_{part}", ("estimate", "error", *_STATISTICS))
            for part in ("real", "imag")
        },
        "ptm": _values(result, "ptm_{}", ("estimate", "error", "ml", "target")) if is_process else None,
        "chi": {part: _values(result, f"chi_{{}}_{part}", ("ml", "target")) for part in ("real", "imag")}
        if is_process
        else None,
        "details": _values(result, "{}", _DETAILS),
        "posterior": _posterior(result),
        "target": _target(result),
        "fit": _fit(result),
    }


def space_of(found: Facts) -> Space:
    return process.space_of(found["subsystems"], found["space"])


def prior_title(found: Facts) -> str:
    return title_of(found["prior"])


def prior_meaning(found: Facts) -> str:
    return meaning_of(found["prior"], found["settings"].get("prior_scale") or found["copies"])


def as_json(found: Facts) -> str:
    return json.dumps(found, indent=2, allow_nan=False)


def _space(result: xr.Dataset) -> Space:
    dims = tuple(map(int, result.attrs.get("subsystems", "").split()))
    dims = dims or Space.of_dimension(int(result.attrs["dimension"])).dims
    return process.space_of(dims, result.attrs.get("space", Space.kind))


def _process(result: xr.Dataset) -> Facts | None:
    """What the numbers of a process refer to, and what they include."""
    space = _space(result)
    if not isinstance(space, process.ProcessSpace):
        return None
    return {
        "gate": result.attrs.get("target"),
        "includes_preparation_errors": True,
        "includes_readout_errors": not result.attrs["readout_calibrated"],
        "post_selected": not isinstance(space, process.ChannelSpace),
        "numbered_from_right": bool(result.attrs.get("numbered_from_right")),
        "operators": space.operator_names(),
    }


def _verdicts(result: xr.Dataset) -> Facts:
    """False only means "not shown"."""
    return {
        **{key: bool(result[key]) if key in result else None for key in ("entangled", "genuinely_entangled")},
        **_values(result, "{}", ("genuinely_entangled_threshold",)),
    }


def _quantities(result: xr.Dataset) -> Facts:
    if "quantity" not in result.dims:
        return {}
    names = [str(each) for each in result["quantity"].values]
    columns = _values(result, "{}", QUOTED) | {
        "meaning": _texts(result, "quantity_meaning"),
        "note": _texts(result, "quantity_note"),
        **{key: _plain(result, key) or [None] * len(names) for key in ("error_shots", "error_calibration")},
    }
    if "quantity_phrase" in result:
        columns["phrase"] = _texts(result, "quantity_phrase")
        columns["linear"] = result["quantity_linear"].values.astype(bool).tolist()
    else:
        columns["phrase"] = [f"a {name}" if name in _OF_RELEASE_1_1 else "" for name in names]
        columns["linear"] = [name not in _OF_RELEASE_1_1[1:] for name in names]
    if "true_value" in result:  # of a simulation
        columns["true_value"] = _plain(result, "true_value")
    return {name: {key: column[index] for key, column in columns.items()} for index, name in enumerate(names)}


def _texts(result: xr.Dataset, name: str) -> list[str]:
    return [str(each) for each in result[name].values]


def _regions(result: xr.Dataset) -> Facts:
    keys = tuple(key + end for key in LONG_NAMES for end in ("", "_se"))
    return {
        "regions_left_out": result.attrs.get("regions_left_out") or None,
        "size_normalisation": result.attrs.get("size_normalisation"),
        "converged": bool(result.attrs.get("converged")),
        "verdict": result.attrs.get("verdict"),
        "region": _values(result, "region_{}", keys),
        "plausible_region": _values(result, "plausible_{}", keys)
        | {f"log_lambda{end}": _plain(result, f"log_lambda_crit{end}") for end in ("", "_se")},
    }


def _posterior(result: xr.Dataset) -> Facts | None:
    if "posterior_verdict" not in result.attrs:
        return None
    return {
        "converged": bool(result.attrs["posterior_converged"]),
        "verdict": result.attrs["posterior_verdict"],
    }


def _target(result: xr.Dataset) -> Facts | None:
    if "target" not in result.attrs:
        return None
    return {
        "name": result.attrs["target"],
        **{
            key: bool(result[f"target_{key}"]) if f"target_{key}" in result else None
            for key in ("in_region", "in_plausible_region")
        },
        **_values(result, "target_{}", ("log_lambda", "credibility", "credibility_se")),
    }


def _fit(result: xr.Dataset) -> Facts | None:
    if "fit_rejected" not in result:
        return None
    rejected, freedom = bool(result["fit_rejected"]), _plain(result, "fit_degrees_of_freedom")
    # Earlier releases did not store the degrees of freedom, but so few outcomes leave none.
    too_few = result.attrs["outcomes"] <= _spanned(result)
    is_untested = too_few if freedom is None else not freedom
    return {
        "verdict": "rejected" if rejected else "untested" if is_untested else "not rejected",
        "rejected": rejected,
        "degrees_of_freedom": freedom,
        **_test(result, "fit"),
        "second": _test(result, "fit_second") if "fit_second_test" in result else None,
        "worst": _worst(result) if "worst_name" in result else [],
    }


def _test(result: xr.Dataset, prefix: str) -> Facts:
    return {
        **_values(result, f"{prefix}_{{}}", ("statistic", "expected", "p_value", "level", "simulations")),
        "test": str(result[f"{prefix}_test"].item()) if f"{prefix}_test" in result else None,
    }


def _worst(result: xr.Dataset) -> list[Facts]:
    counts, means = (result[name].values[result["worst_outcome"].values] for name in ("counts", "counts_ml"))
    columns = result["worst_name"].values, counts, means, residuals(counts, means)
    rows = zip(*(each.tolist() for each in columns), strict=True)
    return [dict(zip(("name", "count", "expected", "residual"), row, strict=True)) for row in rows]


def _spanned(result: xr.Dataset) -> int:
    return int(result.attrs.get("dimensions_spanned", result.attrs["dimension"] ** 2))


def _values(result: xr.Dataset, pattern: str, keys: tuple[str, ...]) -> Facts:
    return {key: _plain(result, pattern.format(key)) for key in keys}


def _plain(result: xr.Dataset, name: str) -> Any:
    if name not in result.variables:
        return None
    values = result.variables[name].values
    return np.where(np.isfinite(values), values.astype(object), None).tolist()  # type: ignore[call-overload]
