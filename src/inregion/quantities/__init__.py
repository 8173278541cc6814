"""What can be asked of a state, each defined once."""
