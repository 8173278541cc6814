"""Views of a certified dataset: JSON, a summary for the terminal, and a page. None computes a result."""
