"""`SEED_SHIFT=3 pytest ...` gives every seeded stream other numbers, to expose tests that pass by luck.

It reaches `np.random.default_rng` and `inregion.seeds.generator`, in the tests' own process only.
"""

import os

import numpy as np

SEED_SHIFT = int(os.environ.get("SEED_SHIFT") or 0)


def shifted(make):
    def with_shift(seed=None):
        is_number = isinstance(seed, int | np.integer | list | tuple)
        return make(np.random.SeedSequence(seed, spawn_key=[SEED_SHIFT]) if is_number else seed)

    return with_shift


if SEED_SHIFT:
    np.random.default_rng, np.random.SFC64 = shifted(np.random.default_rng), shifted(np.random.SFC64)
