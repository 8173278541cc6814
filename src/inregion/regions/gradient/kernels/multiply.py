"""The product of small matrices. BLAS first copies them into its own layout, which takes as long again."""

from collections.abc import Callable
from typing import Any

from inregion.arrays import Array
from inregion.regions.gradient.kernels.lanes import add_multiple, store, zeros
from inregion.regions.sampling.compiled import inner, routine

ROWS = 4  # of a tile
WIDE, NARROW = 64, 16  # bytes in each of them


def _tile(size: int) -> Callable[[Array, Array, Array, int, int], None]:
    @inner
    def fill(left: Array, right: Array, out: Array, i: int, j: int) -> None:
        nothing: Any = zeros(out, size)  # type: ignore[call-arg]
        a = b = c = d = nothing
        for k in range(len(right)):
            a = add_multiple(a, left[i, k], right, k, j)
            b = add_multiple(b, left[i + 1, k], right, k, j)
            c = add_multiple(c, left[i + 2, k], right, k, j)
            d = add_multiple(d, left[i + 3, k], right, k, j)
        store(a, out, i, j)
        store(b, out, i + 1, j)
        store(c, out, i + 2, j)
        store(d, out, i + 3, j)

    return fill


_wide_tile, _narrow_tile = _tile(WIDE), _tile(NARROW)


@routine
def multiply(left: Array, right: Array, out: Array) -> None:
    """`out` = `left` @ `right`. Only `left` may be transposed. The last tiles overlap their neighbours."""
    rows, columns = out.shape
    wide, narrow = WIDE // out.itemsize, NARROW // out.itemsize
    if rows < ROWS or columns < narrow:
        _by_entries(left, right, out)
        return
    in_wide_tiles = columns - columns % wide
    for start in range(0, rows, ROWS):
        i, j = min(start, rows - ROWS), 0
        while j < in_wide_tiles:
            _wide_tile(left, right, out, i, j)
            j += wide
        while j < columns:
            _narrow_tile(left, right, out, i, min(j, columns - narrow))
            j += narrow


@inner
def _by_entries(left: Array, right: Array, out: Array) -> None:
    for i in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[i, j] = 0
            for k in range(len(right)):
                out[i, j] += left[i, k] * right[k, j]
