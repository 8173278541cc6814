"""Simulated experiments: random measurements, true states and counts."""
