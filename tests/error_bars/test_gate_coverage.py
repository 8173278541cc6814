"""A small version of `make benchmarks ARGS=gates`."""

import numpy as np
import pytest
from agreement import LIMIT

from benchmarks.gates.channels import GATES
from benchmarks.gates.designs import Bases, Lossy, Misread
from benchmarks.gates.runs import LINEAR, QUANTITIES, trials


def hold(found):
    held = found.groupby("quantity")["held"]
    return bool((held.mean() >= 0.95 - LIMIT * np.sqrt(0.95 * 0.05 / held.size())).all())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "runs", "asked"),
    [
        (Bases(1, 4, 100), 8, QUANTITIES),
        (Bases(2, 6, 3000), 3, QUANTITIES),
        (Bases(2, 4, 100), 12, LINEAR),
        (Lossy(1, 1000), 12, LINEAR),
    ],
    ids=["one qubit", "six inputs", "four inputs", "lossy"],
)
def test_the_intervals_hold_at_about_the_least_width(design, runs, asked):
    found = trials(design, GATES, runs, asked)
    assert hold(found)
    assert found.dropna()["width"].mean() <= 1.15 * found["least_width"].mean()


@pytest.mark.slow
def test_they_hold_with_a_noisy_calibration_only_because_they_count_its_noise():
    assert hold(trials(Misread(1, 6, 5000, 300), GATES, 15, LINEAR))
    assert not hold(trials(Misread(1, 6, 5000, 300, taken_as_exact=True), GATES, 15, LINEAR))
