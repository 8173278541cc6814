"""The likelihood and its maximum."""
