"""Posterior means and intervals, by either sampler."""
