"""The kernel's own matrix product."""

from itertools import product

import numba
import numpy as np
import pytest

from inregion.regions.gradient.kernels.multiply import multiply


@numba.njit
def into(left, right, out):
    multiply(left, right, out)


@pytest.mark.parametrize(("real", "order"), [(np.float32, "F"), (np.float64, "C")])
def test_every_shape_of_edge_is_filled_and_nothing_beyond_it(real, order):
    rng = np.random.default_rng(0)
    for rows, inner, columns in product(range(2, 10), (2, 7), range(1, 38)):
        left = rng.integers(-9, 9, (rows, inner)).astype(real, order=order)
        right, room = (
            rng.integers(-9, 9, (inner, columns)).astype(real),
            np.full(rows * columns + 64, real(0.5)),
        )
        into(left, right, room[32:-32].reshape(rows, columns))
        assert np.array_equal(room, np.pad((left @ right).ravel(), 32, constant_values=0.5))
