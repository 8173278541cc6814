"""The `inregion` command."""
