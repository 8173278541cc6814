"""The findings as plain nested data: what `--json` prints, and what the summary and the page word."""

import json
from typing import Any

import numpy as np
import xarray as xr

from inregion.certification.lookup import LONG_NAMES
from inregion.inference.properties import MEANINGS

Facts = dict[str, Any]

_STATISTICS = ("ml", "mean", "sd", "lower", "upper")


def facts(result: xr.Dataset) -> Facts:
    """What was not computed, and any number that is not finite, is None."""
    attrs = result.attrs

    def values(pattern: str, keys: tuple[str, ...], errors: bool = False) -> Facts:
        suffixes = ("", "_se") if errors else ("",)
        return {key + end: _plain(result, pattern.format(key) + end) for key in keys for end in suffixes}

    plausible = values("plausible_{}", tuple(LONG_NAMES), errors=True)
    plausible["log_lambda"] = _plain(result, "log_lambda_crit")
    plausible["log_lambda_se"] = _plain(result, "log_lambda_crit_se")
    return {
        **{key: attrs[key] for key in ("package_version", "source", "method", "prior", "size_normalisation")},
        **{key: int(attrs[key]) for key in ("dimension", "outcomes")},
        **values("{}", ("copies", "rank", "ml_eigenvalues")),
        "settings": json.loads(attrs["settings"]),
        "converged": bool(attrs["converged"]),
        "verdict": attrs["verdict"],
        "region": values("region_{}", tuple(LONG_NAMES), errors=True),
        "plausible_region": plausible,
        "properties": {
            name: {"meaning": meaning, **values(f"{name}_{{}}", _STATISTICS)}
            for name, meaning in MEANINGS.items()
            if f"{name}_ml" in result
        },
        "rho": {part: values(f"rho_{{}}_{part}", _STATISTICS) for part in ("real", "imag")},
        "posterior": {"converged": bool(attrs["posterior_converged"]), "verdict": attrs["posterior_verdict"]}
        if "posterior_verdict" in attrs
        else None,
        "target": {
            "name": attrs["target"],
            "in_region": bool(result["target_in_region"]),
            "in_plausible_region": bool(result["target_in_plausible_region"]),
            **values("target_{}", ("log_lambda", "credibility", "credibility_se")),
        }
        if "target" in attrs
        else None,
        "fit": {
            "rejected": bool(result["fit_rejected"]),
            **values("fit_{}", ("statistic", "p_value", "level", "simulations")),
        },
        "conventions": attrs["conventions_assumed"].splitlines(),
        "warnings": attrs["warnings"].splitlines(),
    }


def as_json(result: xr.Dataset) -> str:
    return json.dumps(facts(result), indent=2, allow_nan=False)


def _plain(result: xr.Dataset, name: str) -> Any:
    if name not in result:
        return None
    values = result[name].values
    return np.where(np.isfinite(values), values.astype(object), None).tolist()  # type: ignore[call-overload]
