"""Figures 1 to 6, drawn from computed geometry. Each has a module with `draw()`, and needs no data."""
