"""Where the paper's large-N forms in a theory.nc apply."""

import xarray as xr

from inregion.arrays import Array

HARMLESS_CREDIBILITY = 0.99  # a cut beyond this leaves the curves as they are
LARGEST_CAP = 0.1  # its S_HS: a cap that reaches a third of the way across cannot take the boundary as flat


def applies(theory: xr.Dataset) -> Array:
    """At each point: an ellipsoid must be clear of the boundary, and a cap small beside the state space."""
    holds = theory["large_n_log_size"].values <= 0
    if theory.attrs["case"] == "B":
        holds &= theory["large_n_capacity_hs"].values <= LARGEST_CAP
    if float(theory.get("clear_credibility", 1)) < HARMLESS_CREDIBILITY:
        holds &= theory["log_lambda"].values >= float(theory["clear_log_lambda"])
    return holds


def applies_to_posterior(theory: xr.Dataset) -> bool:
    return bool(applies(theory)[theory["large_n_credibility"].values < HARMLESS_CREDIBILITY].all())
