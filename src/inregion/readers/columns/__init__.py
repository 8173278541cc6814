"""What the names of columns say, and which of their rows are equal."""
