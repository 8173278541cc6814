"""Reasons to distrust a result that lie in the counts themselves."""

import warnings
from contextlib import AbstractContextManager

import numpy as np

from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.estimation.fit import Misfit
from inregion.readers.messages import WARNING
from inregion.spaces.process import ProcessSpace

_AFTER_A_MISFIT = {
    "state": (
        "Credible regions and the posterior are never widened, so do not trust them.",
        "Look for an unsteady source, unequal detectors, background counts or misaligned bases.",
    ),
    "process": (
        "The error bars allow for that only if the cause is random scatter.",
        "Look for a drift, misprepared inputs, misaligned bases, or losses that depend on the input.",
    ),
}


class CountsWarning(UserWarning):
    """The counts break an assumption behind the regions and the intervals."""


def without_counts_warnings() -> AbstractContextManager[None]:
    """For a caller that shows them itself, from the result."""
    return warnings.catch_warnings(action="ignore", category=CountsWarning)


def cautions(data: CountData, spanned: int, misfit: Misfit | None, hint: str) -> list[str]:
    """One message for each. `hint` is the likely cause of the misfit, if one is known."""
    doubts = (each.removeprefix(WARNING) for each in data.conventions if each.startswith(WARNING))
    found = [each[:1].upper() + each[1:] for each in doubts]
    subject = "process" if isinstance(data.space, ProcessSpace) else "state"
    if spanned < data.dimension**2:
        found.append(
            f"The measurement is incomplete: it spans {spanned:,} of {data.dimension**2:,} dimensions. Only "
            f"what it determines is given, and the ML {subject} is one of many that fit equally well. If you "
            "measured a complete set, check how the file was read."
        )
    if misfit:
        limit, causes = _AFTER_A_MISFIT[subject]
        found.append(
            f"No {subject} explains these counts: they miss the best one by more than shot noise allows "
            f"(p = {misfit.p_value:.3f}). {limit} {hint or causes}"
        )
    if fractional := int((np.abs(data.counts - np.rint(data.counts)) > 1e-6).sum()):
        found.append(
            f"{fractional:,} of {len(data.counts):,} counts are fractional. They are taken as numbers of "
            "detections, so if they are means, rates or corrected counts, the regions, the intervals and "
            "the test of fit are off. Give the raw totals. For means, say of how many with mean_of "
            "(--mean-of)."
        )
    return found


def nothing_determined(data: CountData, asked: list[str]) -> str:
    """The refusal of incomplete counts that determine none of the quantities."""
    span = f"{dimensions_spanned(data)} of {data.dimension**2} dimensions"
    if isinstance(data.space, ProcessSpace):
        return (
            f"the inputs and the measurements are not informationally complete: they span {span}, and do not "
            f"determine {' or '.join(asked)}. Add counts from further inputs or bases; the inputs 0, 1, + "
            "and +i of each qubit, each measured along X, Y and Z, are enough"
        )
    return (
        f"the measurement is not informationally complete: it spans {span}, so different states would give "
        "the same counts. Add counts from further bases or projectors, or ask for a target or an observable "
        "that these counts determine"
    )
