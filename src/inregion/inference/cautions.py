"""Reasons to distrust a result that lie in the counts themselves."""

from collections.abc import Mapping

import numpy as np
import xarray as xr


class CountsWarning(UserWarning):
    """The counts break an assumption behind the regions and the intervals."""


def cautions(fit: Mapping[str, xr.Variable]) -> list[str]:
    """One message for each, from the variables of `goodness_of_fit`."""
    found, counts = [], fit["counts"].values
    if fit["fit_rejected"]:
        found.append(
            f"No state explains these counts: they miss the best one by more than shot noise allows "
            f"(G = {fit['fit_statistic'].values:.1f}, p = {fit['fit_p_value'].values:.3f}). The regions and "
            "intervals allow for shot noise alone, so they are too tight to be trusted. Look for drift, "
            "unequal detectors, background counts or misaligned bases."
        )
    if fractional := int((np.abs(counts - np.rint(counts)) > 1e-6).sum()):
        found.append(
            f"{fractional:,} of {len(counts):,} counts are fractional. They are taken as numbers of "
            "detections, so if they are means, rates or corrected counts, the regions, the intervals and "
            "the test of fit are off. Give the raw totals."
        )
    return found
