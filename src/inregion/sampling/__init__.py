"""Hit-and-run inside one region: kernels, starting points and chain statistics."""
