"""The paper's two studies of its own sampler: the densities it draws, and where to start it."""
