"""The compiled inner loops of hit-and-run."""
