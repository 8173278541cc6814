"""Goodness of fit: could shot noise alone put the counts this far from every state?"""

from inregion.estimation.fit.verdict import LEVEL, goodness_of_fit

__all__ = ["LEVEL", "goodness_of_fit"]
