"""A small version of the coverage benchmark."""

from dataclasses import dataclass

import numpy as np
import pytest
from agreement import LIMIT
from scipy.special import ndtr
from scipy.stats import binom

from benchmarks.coverage.designs import InRounds, Misread, Pauli, Projectors, Qutrits
from benchmarks.coverage.further import ENTANGLED, OTHERS, PHASES, RIGHT_PHASES, further_trials
from benchmarks.coverage.runs import ONE_SIGMA, experiments, trials
from benchmarks.coverage.states import (
    DEVICES,
    ENTANGLED_QUTRITS,
    EXTREMES,
    PRODUCTS,
    SEPARABLE_QUTRITS,
    Prepared,
    ghz,
    white,
)
from benchmarks.coverage.verdicts import BISEPARABLE, given
from inregion.paper.simulation.measurements import drawn_counts, pauli_measurement


def holds(held, level):
    """Unless so many intervals missed that chance is no explanation."""
    return binom.cdf(np.sum(held), len(held), level) > ndtr(-LIMIT)


def assert_covers(found):
    for _, each in found.groupby("quantity"):
        assert holds(each["held"], 0.95)
        assert holds(each["held_68"], ONE_SIGMA)


def width_ratios(found):
    states = found[found["quantity"] == "fidelity"].groupby("state")
    return states["width"].mean() / states["least_width"].mean()


@pytest.mark.parametrize(
    ("design", "kinds", "runs"),
    [
        (Pauli(2, 100), DEVICES, 10),
        (Projectors(4, 2000), DEVICES, 5),
        pytest.param(Pauli(2, 3000), DEVICES | EXTREMES, 15, marks=pytest.mark.slow),
        pytest.param(Pauli(3, 100), DEVICES, 15, marks=pytest.mark.slow),
        pytest.param(Pauli(4, 200), DEVICES, 8, marks=pytest.mark.slow),
    ],
)
def test_intervals_hold_and_are_not_wide(design, kinds, runs):
    found = trials(design, kinds, runs)
    assert_covers(found)
    assert width_ratios(found).mean() < 1.3


@pytest.mark.slow
def test_the_flat_posterior_fails_the_same_test():
    from benchmarks.coverage.peers import posterior

    held = []
    for _, prepared, data, _ in experiments(Pauli(2, 100), DEVICES, 2):
        lower, upper = posterior(data, prepared.target, 0)
        held.append(lower <= np.vdot(prepared.target, prepared.state).real <= upper)
    assert not holds(held, 0.95)


@pytest.mark.slow
def test_the_scatter_of_rounds_widens_the_errors():
    mixed = {"mixed": DEVICES["GHZ, half mixed"]}
    assert holds(trials(InRounds(4, 4, 0.06), mixed, 50, only="fidelity", with_fit=True)["held"], 0.9)
    assert not holds(trials(InRounds(4, 4, 0.06), mixed, 130, only="fidelity")["held"], 0.9)


@pytest.mark.slow
def test_a_product_state_is_seldom_called_entangled_at_many_counts():
    found = trials(Pauli(2, 10**8), {"random": PRODUCTS["random"]}, 150, only="concurrence")
    assert holds(found["held"], 0.985)


def test_a_misfit_needs_the_scale_factor():
    design = Projectors(6, 90_000, rate_error=0.05)
    widened = trials(design, DEVICES, 3, with_fit=True)
    assert_covers(widened)
    assert width_ratios(widened).mean() < 4
    mixed = {"mixed": DEVICES["GHZ, half mixed"]}  # near purity, the range hides one side of the failure
    assert not holds(trials(design, mixed, 100, only="fidelity")["held"], 0.95)


@pytest.mark.parametrize("joint", [True, False])
def test_a_calibration_needs_its_own_noise(joint):
    assert_covers(trials(Misread(4000, 300, joint), DEVICES, 5, only="fidelity"))
    assert not holds(trials(Misread(4000, 300, joint, True), DEVICES, 7, only="fidelity")["held"], 0.95)


@dataclass(frozen=True)
class MostlyZZ(Pauli):
    def counts(self, rng, state):
        design, shots = pauli_measurement(2), self.shots * np.array([1] * 8 + [1000])
        return design.changed(
            counts=drawn_counts(design.setting, design.probabilities(state), shots, rng, 1)[0]
        )


@pytest.mark.slow
def test_brief_settings_are_not_trusted_for_seeing_no_failure():
    kinds = {"nearly pure": lambda qubits, rng: Prepared(white(ghz(2), 0.005), ghz(2))}
    assert holds(trials(MostlyZZ(2, 30), kinds, 150, only="fidelity")["held"], 0.93)


@pytest.mark.slow
def test_a_separable_state_is_seldom_called_entangled():
    kinds = {"separable": EXTREMES["GHZ, fully dephased"]}
    assert holds(trials(Pauli(3, 100), kinds, 200, only="negativity")["held"], 0.975)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "kinds", "runs"),
    [(Pauli(2, 300), ENTANGLED | OTHERS, 5), (Qutrits(300), ENTANGLED_QUTRITS | SEPARABLE_QUTRITS, 7)],
)
def test_the_intervals_of_further_quantities_hold(design, kinds, runs):
    found = further_trials(design, kinds, runs)
    assert_covers(found)
    widths = found.groupby("quantity")["width"].mean()
    assert widths[PHASES] < 1.3 * widths[RIGHT_PHASES]
    assert widths["entropy"] < widths["entropy, never pooled"]


@pytest.mark.slow
def test_a_biseparable_state_is_seldom_called_genuinely_entangled():
    assert holds(~given("genuinely_entangled", Pauli(3, 100), BISEPARABLE, None, 50), 0.975)
    entangled = {"control": DEVICES["GHZ, 2% white"]}
    assert given("genuinely_entangled", Pauli(3, 100), entangled, None, 5).all()
