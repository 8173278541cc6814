"""Numbers as text, with as many digits as their errors support."""

import math

UNKNOWN = "–"
NEGLIGIBLE = 1e-11  # an error this small, relative to its value, is rounding
PLAIN_POWERS = range(-8, 6)  # of an error's last digit; beyond them numbers get an exponent


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def rounded(value: float | None, error: float | None) -> str:
    """To the second digit of the error."""
    if value is None:
        return UNKNOWN
    if not error or error < NEGLIGIBLE * abs(value):
        return f"{value:z.5g}"
    last = int(f"{error:.1e}".partition("e")[2]) - 1  # the power of ten of that digit
    if last in PLAIN_POWERS:
        return f"{round(value, -last):z.{max(0, -last)}f}"
    return f"{value / 10 ** (last + 1):z.1f}e{last + 1}"


def measured(value: float | None, error: float | None) -> str:
    if value is None or not error or error < NEGLIGIBLE * abs(value):
        return rounded(value, error)
    return f"{rounded(value, error)} ± {rounded(error, error)}"


def measured_in_powers(value: float | None, error: float | None) -> str:
    """For positive figures that range over many powers of ten."""
    if value is None or not error or error < 1e-7 * abs(value):
        return rounded(value, None)
    if 0 < value < 1e-3:
        power = math.floor(math.log10(value))
        return f"({measured(value / 10**power, error / 10**power)})e{power}"
    return measured(value, error)


def interval(lower: float | None, upper: float | None, error: float | None) -> str:
    return UNKNOWN if lower is None else f"[{rounded(lower, error)}, {rounded(upper, error)}]"
