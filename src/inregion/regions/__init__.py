"""Bayesian credible regions: the lemma, the two samplers, and the choice between them in `routes.py`."""
