"""What is estimated, with its coordinates, distances, factors and random draws."""
