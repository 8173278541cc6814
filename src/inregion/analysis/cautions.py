"""Reasons to distrust a result that lie in the counts themselves."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from inregion.data.model import CountData
from inregion.readers.messages import WARNING


class CountsWarning(UserWarning):
    """The counts break an assumption behind the regions and the intervals."""


def cautions(data: CountData, spanned: int, fit: Mapping[str, xr.Variable]) -> list[str]:
    """One message for each. `fit` has the variables of `goodness_of_fit`."""
    doubts = (each.removeprefix(WARNING) for each in data.conventions if each.startswith(WARNING))
    found = [each[:1].upper() + each[1:] for each in doubts]
    if spanned < data.dimension**2:
        found.append(
            f"The measurement is incomplete: it spans {spanned:,} of {data.dimension**2:,} dimensions. Only "
            "what it determines is given, and the ML state is one of many that fit equally well. If you "
            "measured a complete set, check how the file was read."
        )
    if fit["fit_rejected"]:
        statistic, expected, p_value = (
            fit[f"fit_{key}"].values for key in ("statistic", "expected", "p_value")
        )
        found.append(
            "No state explains these counts: they miss the best one by more than shot noise allows (the "
            f"statistic is {statistic:,.1f} where {expected:,.1f} is expected, p = {p_value:.3f}). The "
            "regions and the posterior allow for shot noise alone, so they are too tight to be trusted. "
            "Look for drift, unequal detectors, background counts or misaligned bases."
        )
    if fractional := int((np.abs(data.counts - np.rint(data.counts)) > 1e-6).sum()):
        found.append(
            f"{fractional:,} of {len(data.counts):,} counts are fractional. They are taken as numbers of "
            "detections, so if they are means, rates or corrected counts, the regions, the intervals and "
            "the test of fit are off. Give the raw totals."
        )
    return found
