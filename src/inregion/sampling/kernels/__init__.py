"""Compiled inner loops. They are pure: randomness is passed in, and tuning happens outside."""
