"""From bytes to text, numbers and Python objects. Nothing is ever executed."""
