"""Studies of the paper's sampler: the densities it draws, where to start it, and how fast it mixes."""
