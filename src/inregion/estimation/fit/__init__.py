"""Goodness of fit: could shot noise alone put the counts this far from every state? Start at `verdict.py`."""

from inregion.estimation.fit.misfit import Misfit, misfit_of, residuals
from inregion.estimation.fit.verdict import LEVEL, goodness_of_fit

__all__ = ["LEVEL", "Misfit", "goodness_of_fit", "misfit_of", "residuals"]
