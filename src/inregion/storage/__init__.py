"""Files that are either whole or absent, and that say how they were made."""
