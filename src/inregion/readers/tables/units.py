"""The units of times and rates, in the name of a column or in a cell."""

import re

_SECONDS = {
    **dict.fromkeys(("s", "sec", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "µs", "μs", "usec", "microseconds"), 1e-6),
    **dict.fromkeys(("ns", "nsec", "nanoseconds"), 1e-9),
    **dict.fromkeys(("ps", "picoseconds"), 1e-12),
    "min": 60.0,
    "h": 3600.0,
}
_TIME_UNIT = re.compile(rf"(?<![^\W\d_])({'|'.join(_SECONDS)})\W*$", re.IGNORECASE)
_RATE_PREFIX = re.compile(r"(?<![A-Za-z])([kKM])(?:Hz|cps|c/s|counts)")


def seconds(text: str) -> float | None:
    """The unit of time in which the text ends."""
    match = _TIME_UNIT.search(text)
    return _SECONDS.get(match[1].lower()) if match else None


def without_unit(text: str) -> str:
    return _TIME_UNIT.sub("", text).strip()


def per_second(name: str) -> float:
    prefix = _RATE_PREFIX.search(name)
    return ({"M": 1e6}.get(prefix[1], 1e3) if prefix else 1) / (seconds(name) or 1)
