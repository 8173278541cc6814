"""Group equal rows of integer columns, without a loop over the rows."""

import numpy as np

from inregion.arrays import Array


def numbered(*keys: Array) -> tuple[Array, Array]:
    """A number for each row, in the order of first appearance, and the first row of each number.

    Keys are (R,) or (R, k), and not negative. Rows that are equal in all of them share a number.
    """
    combined, size = np.zeros(len(keys[0]), np.int64), 1
    for key in keys:
        for column in np.atleast_2d(key.T):
            values = int(column.max(initial=0)) + 1
            if size * values >= 2**62:
                combined, size = np.unique(combined, return_inverse=True)[1], len(combined)
            combined *= values
            combined += column
            size *= values
    rows = len(combined)
    if size > 4 * rows:
        combined, size = np.unique(combined, return_inverse=True)[1], rows
    first = np.full(size, rows)
    np.minimum.at(first, combined, np.arange(rows))
    first = np.sort(first[first < rows])
    numbers = np.empty(size, np.int32)
    numbers[combined[first]] = np.arange(len(first))
    return numbers[combined], first


def ranks(values: Array) -> Array:
    """Any values (R,) as a key."""
    return np.unique(values, return_inverse=True)[1]


def occurrences(groups: Array) -> Array:
    """For each row, how many earlier rows belong to its group."""
    order, sizes = np.argsort(groups, kind="stable"), np.bincount(groups)
    earlier = np.empty(len(groups), np.int64)
    earlier[order] = np.arange(len(groups)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return earlier


def is_constant_within(groups: Array, values: Array, tolerance: float = 1e-9) -> bool:
    one = np.zeros(groups.max(initial=0) + 1, values.dtype)
    one[groups] = values
    return bool(np.allclose(values, one[groups], rtol=tolerance, atol=0))
