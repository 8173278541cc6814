"""A logarithm made of plain arithmetic, so that loops over it vectorise."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

SERIES_REACH = 0.2
# No reordering here: it would add `change` to `value` first, and lose its digits.
_IN_ORDER: Any = {"fastmath": {"contract"}, "error_model": "numpy", "forceinline": True}


def log_ratio(value: Any, change: Any) -> Any:
    """log((value + change)/value), to the relative precision of its type even for a tiny change."""
    return np.log1p(change / value)


def twice_artanh(s: Any) -> Any:
    """log((1 + s)/(1 − s)), for |s| ≤ `SERIES_REACH`. It takes half the time of `log_ratio`."""
    return 2 * np.arctanh(s)


@overload(twice_artanh, jit_options=_IN_ORDER)
def _compiled_twice_artanh(s) -> Callable[..., Any]:  # type: ignore[no-untyped-def]  # noqa: ANN001
    real, last_power = (np.float32, 7) if s == types.float32 else (np.float64, 21)
    series = tuple(real(2 / power) for power in range(last_power, 0, -2))

    def implementation(s):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        polynomial = series[0]
        for index in range(1, len(series)):
            polynomial = polynomial * (s * s) + series[index]
        return s * polynomial

    return implementation


@overload(log_ratio, jit_options=_IN_ORDER)
def _compiled_log_ratio(value, change) -> Callable[..., Any]:  # type: ignore[no-untyped-def]  # noqa: ANN001
    single = value == types.float32
    real: Any = np.float32 if single else np.float64
    whole: Any = np.int32 if single else np.int64
    octave = 1 << np.finfo(real).nmant  # what doubling a number adds to its bits
    half_octave, whole_octaves, log_per_bit = whole(octave // 2), whole(-octave), real(np.log(2) / octave)
    nearly_all = real(np.finfo(real).eps - 1)

    def implementation(value, change):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        # Take out the nearest power of two; what is left is 2 artanh(s) with |s| ≤ 0.2.
        change = max(change, nearly_all * value)
        bits = real(value).view(whole)
        shift = whole((real(value + change).view(whole) - bits + half_octave) & whole_octaves)
        scaled = whole(bits + shift).view(real)
        s = ((value - scaled) + change) / ((value + change) + scaled)
        return twice_artanh(s) + real(shift) * log_per_bit

    return implementation
