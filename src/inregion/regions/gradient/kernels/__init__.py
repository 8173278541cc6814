"""The compiled inner loops of the gradient sampler."""
