"""The two parts of an error, and functions of a bracket."""

import numpy as np
import pytest

from benchmarks.coverage.designs import Accidentals, Misread, Pauli
from benchmarks.coverage.states import ghz, white
from inregion.error_bars.bars import ErrorBars
from inregion.error_bars.dataset import error_bars_dataset
from inregion.error_bars.reading import UNKNOWN, Bracket, Reading
from inregion.estimation.estimate import estimate
from inregion.quantities.standard import standard_quantities

STATE = white(ghz(2), 0.1)


def found(design):
    rng = np.random.default_rng(0)
    data = design.counts(rng, STATE)
    bars = ErrorBars(data, estimate(data).state, None, rng)
    return error_bars_dataset(bars, standard_quantities(data.space, ghz(2)), 0.95)


def bracket(low, high, limits=(0.0, 1.0)):
    """With errors of 0.05, of which the calibration gives 0.03."""
    reading = Reading(np.array(low), np.array(0.05**2), np.zeros(()), np.array([0.03]))
    return Bracket(reading, reading.at(high), limits)


@pytest.mark.parametrize(
    ("design", "exact"),
    [
        (Misread(5000, 2000, joint=True), Misread(5000, 2000, joint=True, taken_as_exact=True)),
        (Misread(5000, 2000, joint=False), Misread(5000, 2000, joint=False, taken_as_exact=True)),
        (Accidentals(4, 200), Accidentals(4, 200, taken_as_known=True)),
    ],
    ids=str,
)
def test_the_part_from_the_shots_is_the_error_that_an_exact_calibration_would_leave(design, exact):
    noisy = found(design)
    assert np.hypot(noisy["error_shots"], noisy["error_calibration"]).values == pytest.approx(
        noisy["error"].values
    )
    assert (noisy["error_calibration"] > 0.3 * noisy["error"]).all()
    assert noisy["error_shots"].values[0] == pytest.approx(found(exact)["error"].values[0], rel=0.05)


def test_without_a_calibration_the_shots_give_the_whole_error():
    plain = found(Pauli(2, 500))
    assert not plain["error_calibration"].any()
    assert plain["error_shots"].values == pytest.approx(plain["error"].values)


def test_a_falling_function_swaps_the_ends_and_scales_both_parts_of_the_error():
    plain = bracket(0.5, 0.52)
    mapped, (lower, upper) = plain.mapped(lambda value: 3 - 2 * value), plain.interval(0.95)
    assert mapped.estimate == pytest.approx(2)
    assert mapped.interval(0.95) == pytest.approx((3 - 2 * upper, 3 - 2 * lower))
    assert (mapped.error, mapped.error_calibration) == pytest.approx((0.12, 0.12 * 0.6))


def test_a_function_is_called_within_the_limits_only_and_has_an_error_where_it_is_flat():
    def square(value):
        assert 0 <= value <= 1
        return value**2

    mapped = bracket(-0.1, -0.1).mapped(square)
    assert (mapped.estimate, mapped.was_moved) == (0, True)
    assert mapped.interval(0.95) == pytest.approx((0, (1.96 * 0.05) ** 2), rel=1e-3)
    assert mapped.error == pytest.approx(0.05**2)
    unknown = UNKNOWN.mapped(square)
    assert np.isnan([unknown.estimate, unknown.error, unknown.error_shots, *unknown.interval(0.95)]).all()
