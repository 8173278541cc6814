"""Density matrices: coordinates, distances and random draws."""
