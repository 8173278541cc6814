"""From the accuracy that the user asks of C to the accuracy that each level must reach."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.regions.lemma import SUBSTEPS, Curves, Lemma
from inregion.regions.spacing import Rise

# The other targets, as multiples of that of C.
LOG_TARGET = 16  # log λ_crit, up to |log λ_crit| = 100 and in proportion beyond
WITHOUT_CONTROLS = 3  # times that, where no control variates make u cheap
CAPACITY_TARGET, OUTER_CAPACITY_TARGET = 2, 6  # relative; while C rises, and at other levels
MARGIN = 0.85  # the sensitivities come from a guess of u


def wanted_errors(ladder: xr.Dataset, target_error: float, has_controls: bool = True) -> Array:
    """Relative standard errors (levels, 4) of u and the three capacities.

    An output with sensitivities a_l to log u_l has the variance Σ a_l² ε_l². For a given total the effort
    Σ 1/ε_l² is least when ε_l² ∝ 1/|a_l|. Each level takes the strictest such demand.
    """
    drops = -ladder["log_lambda"].values
    rise = Rise(float(ladder["mean_drop"]), float(ladder["drop_spread"]))
    guess = Lemma(
        drops, drops / (rise.mean + 1), float(ladder["log_anchor"]) if "log_anchor" in ladder else None
    )
    log_target = LOG_TARGET * max(1, -guess.curves().log_lambda_crit / 100)
    log_target *= 1 if has_controls else WITHOUT_CONTROLS

    def outputs(curves: Curves) -> Array:
        return np.append(curves.credibility[::SUBSTEPS], curves.log_lambda_crit / log_target)

    weights = np.abs(guess.sensitivity(outputs))
    for_u = MARGIN / np.sqrt((weights * weights.sum(axis=0)).max(axis=1).clip(min=1e-3))
    credibility = rise.credibility(drops)
    rising = (credibility > 0.005) & (credibility < 0.998)
    for_capacities = np.where(rising, CAPACITY_TARGET, OUTER_CAPACITY_TARGET)
    return target_error * np.column_stack([for_u, *[for_capacities] * 3])
