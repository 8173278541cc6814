"""What a laboratory asks beyond the regions: intervals, a target's verdict and the goodness of fit."""

DEFAULT_CREDIBILITY = 0.95
