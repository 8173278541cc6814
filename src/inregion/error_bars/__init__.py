"""The numbers to quote: estimates with confidence intervals that need no prior. Start at `bars.py`."""
