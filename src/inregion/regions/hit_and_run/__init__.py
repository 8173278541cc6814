"""Hit-and-run inside one region at a time, on the true likelihood or on the paper's ellipsoid."""
