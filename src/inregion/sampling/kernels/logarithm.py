"""A logarithm made of plain arithmetic, so that loops over it vectorise."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload


def log_ratio(value: Any, change: Any) -> Any:
    """log((value + change)/value), to the relative precision of its type even for a tiny change."""
    return np.log1p(change / value)


# No reordering here: it would add `change` to `value` first, and lose its digits.
@overload(log_ratio, jit_options={"fastmath": {"contract"}, "error_model": "numpy", "forceinline": True})
def _compiled_log_ratio(value, change) -> Callable[..., Any]:  # type: ignore[no-untyped-def]  # noqa: ANN001
    single = value == types.float32
    real: Any = np.float32 if single else np.float64
    whole: Any = np.int32 if single else np.int64
    octave = 1 << np.finfo(real).nmant  # what doubling a number adds to its bits
    half_octave, whole_octaves, log_per_bit = whole(octave // 2), whole(-octave), real(np.log(2) / octave)
    series = tuple(real(2 / power) for power in range(7 if single else 21, 0, -2))
    nearly_all = real(np.finfo(real).eps - 1)

    def implementation(value, change):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        # Take out the nearest power of two; what is left is 2 artanh(s) with |s| ≤ 0.2.
        change = max(change, nearly_all * value)
        bits = real(value).view(whole)
        shift = whole((real(value + change).view(whole) - bits + half_octave) & whole_octaves)
        scaled = whole(bits + shift).view(real)
        s = ((value - scaled) + change) / ((value + change) + scaled)
        polynomial = series[0]
        for index in range(1, len(series)):
            polynomial = polynomial * (s * s) + series[index]
        return s * polynomial + real(shift) * log_per_bit

    return implementation
