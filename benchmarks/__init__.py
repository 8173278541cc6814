"""Measurements of accuracy and speed. docs/accuracy.md and docs/speed.md quote them."""
