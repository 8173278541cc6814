"""Closed forms that need no sampling."""
