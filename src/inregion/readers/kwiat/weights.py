"""Times, intensities and efficiencies: which of them weight the effects, and what to say about it."""

import numpy as np

from inregion.arrays import Array
from inregion.errors import InputError

UNUSED_EFFICIENCY = "The efficiency was not used: with one detector a qubit it is the same for every count."
_ROUNDING = 0.01  # times or ratios that differ by less than this share count as equal


def factors(values: Array, zero_allowed: bool = False) -> Array:
    """Times, intensities, efficiencies, windows or crosstalk, as real numbers."""
    least = 0 if zero_allowed else 1e-20
    if (values.imag != 0).any() or not ((least <= values.real) & (values.real < 1e20)).all():
        raise InputError(f"every value must be real and {'zero or ' * zero_allowed}positive; correct it")
    return values.real


def exposure(time: Array, intensity: Array, efficiency: Array) -> tuple[Array, tuple[str, ...]]:
    """The weight of each outcome, and the sentences on it. All arrays are (settings, outcomes in each).

    In Quantum-Tomography the intensity is the whole weight, so unequal times are put into it.
    """
    said = [
        f"The {name} differs only between bases, whose own rates absorb it."
        for name, given in (("time", time), ("intensity", intensity), ("efficiency", efficiency))
        if np.ptp(given) and not _spread(given)
    ]
    weight = np.ones(time.shape)
    if _spread(intensity):
        weight = intensity
        said.append(_on_intensity(time, intensity))
    elif _spread(time):
        weight = time
        said.append(
            "Each effect was weighted by its time. Quantum-Tomography weights by intensity alone, "
            "so its results will differ."
        )
    if _spread(efficiency):
        weight = weight * efficiency
        said.append("Each effect was weighted by the efficiency of its detectors.")
    return weight, tuple(said)


def _spread(values: Array) -> float:
    """The logarithm of the largest ratio within a setting."""
    return float(np.ptp(np.log(values), axis=1).max())


def _on_intensity(time: Array, intensity: Array) -> str:
    weighted = "Each effect was weighted by its intensity"
    if not _spread(time):
        return f"{weighted}."
    if _spread(intensity / time) < _ROUNDING:
        return f"{weighted}, which repeats the unequal times; they were not applied twice."
    # A mere drift beside long and short times. Once it is multiplied by them, this no longer holds.
    if _spread(time) > max(2 * _spread(intensity), _ROUNDING):
        raise InputError(
            f"the times differ by a factor of {np.exp(_spread(time)):.3g} and the intensities by only "
            f"{np.exp(_spread(intensity)):.3g}, yet the intensity must be the whole weight of a row; "
            "multiply each intensity by its time or, if it includes the time already, make the times equal "
            "(to correct accidentals then, scale the singles by √(new time / old time))"
        )
    return (
        f"{weighted} alone, as in Quantum-Tomography. The unequal times were taken to be included in it; "
        "if they are not, multiply each intensity by its time."
    )
