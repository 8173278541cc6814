"""Counts with the measurement that produced them, measured or simulated."""
