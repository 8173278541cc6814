"""Reasons to distrust a result that lie in the counts themselves."""

import numpy as np

from inregion.data.model import CountData
from inregion.estimation.fit import Misfit
from inregion.readers.messages import WARNING


class CountsWarning(UserWarning):
    """The counts break an assumption behind the regions and the intervals."""


def cautions(data: CountData, spanned: int, misfit: Misfit | None, hint: str) -> list[str]:
    """One message for each. `hint` is the likely cause of the misfit, if one is known."""
    doubts = (each.removeprefix(WARNING) for each in data.conventions if each.startswith(WARNING))
    found = [each[:1].upper() + each[1:] for each in doubts]
    if spanned < data.dimension**2:
        found.append(
            f"The measurement is incomplete: it spans {spanned:,} of {data.dimension**2:,} dimensions. Only "
            "what it determines is given, and the ML state is one of many that fit equally well. If you "
            "measured a complete set, check how the file was read."
        )
    if misfit:
        causes = "Look for an unsteady source, unequal detectors, background counts or misaligned bases."
        found.append(
            "No state explains these counts: they miss the best one by more than shot noise allows "
            f"(p = {misfit.p_value:.3f}). The regions and the posterior are not widened, so do not trust "
            f"them. {hint or causes}"
        )
    if fractional := int((np.abs(data.counts - np.rint(data.counts)) > 1e-6).sum()):
        found.append(
            f"{fractional:,} of {len(data.counts):,} counts are fractional. They are taken as numbers of "
            "detections, so if they are means, rates or corrected counts, the regions, the intervals and "
            "the test of fit are off. Give the raw totals. For means, say of how many with mean_of "
            "(--mean-of)."
        )
    return found
