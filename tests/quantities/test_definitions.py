"""Each quantity against a textbook formula, and each tangent against its quantity."""

import numpy as np
import pytest
from count_files import random_state
from scipy.linalg import sqrtm

from benchmarks.coverage.states import decayed, ghz, lopsided, white
from inregion.data.model import projectors
from inregion.quantities.base import Curvature
from inregion.quantities.concurrence import Concurrence
from inregion.quantities.expectation import Expectation
from inregion.quantities.fidelity import fidelity_to
from inregion.quantities.negativity import Negativity
from inregion.quantities.purity import Purity
from inregion.quantities.standard import standard_quantities
from inregion.spaces.random import random_states
from inregion.spaces.space import Space

QUTRIT, PAIR = Space((3,)), Space((2, 2))
STATE = white(decayed(lopsided(2), 0.1), 0.1)


def test_purity_and_fidelity_of_mixed_states():
    state, target = random_state(3, 5), random_state(3, 6)
    root = sqrtm(target)
    assert Purity(QUTRIT).value(state) == pytest.approx(np.trace(state @ state).real)
    expected = np.trace(sqrtm(root @ state @ root)).real ** 2
    assert fidelity_to(QUTRIT, target).value(state) == pytest.approx(expected)


@pytest.mark.parametrize("weight", [0.2, 0.5, 0.9])
def test_entanglement_of_werner_states(weight):
    state = weight * projectors([0, 1, 1j, 0]) / 2 + (1 - weight) * np.eye(4) / 4
    assert Concurrence(PAIR).value(state) == pytest.approx(max(0, (3 * weight - 1) / 2))
    assert Negativity(PAIR).value(state) == pytest.approx(max(0, (3 * weight - 1) / 4))


def test_concurrence_of_a_pure_state():
    a, b, c, d = ket = np.array([0.1, 0.5j, 0.7, 0.3 - 0.4j])
    assert Concurrence(PAIR).of_factors(ket[:, None]) == pytest.approx(2 * abs(a * d - b * c))


def test_the_negativity_is_that_of_the_first_qubit():
    negativity = Negativity(Space((2, 2, 2)))
    assert negativity.value(np.kron(np.eye(2) / 2, ghz(2))) == pytest.approx(0, abs=1e-12)
    assert negativity.value(np.kron(ghz(2), np.eye(2) / 2)) == pytest.approx(0.5)


def test_entanglement_needs_subsystems():
    assert [each.name for each in standard_quantities(Space((4,)), None)] == ["purity"]


@pytest.mark.parametrize(
    "quantity",
    [*standard_quantities(PAIR, decayed(ghz(2), 0.3)), fidelity_to(PAIR, ghz(2)), Expectation(PAIR, STATE)],
)
def test_a_tangent_touches_its_quantity_and_never_crosses_it(quantity):
    assert np.vdot(quantity.tangent(STATE), STATE).real == pytest.approx(quantity.value(STATE))
    others = random_states(np.random.default_rng(0), 50, 4)
    for touching in (STATE, np.eye(4) / 4, white(ghz(2), 0.1)):
        tangent = quantity.tangent(touching)
        for state in (*others, *(0.99 * touching + 0.01 * others)):
            gap = quantity.value(state) - np.vdot(tangent, state).real
            assert gap > -1e-12 or quantity.curvature is Curvature.CONCAVE
            assert gap < 1e-12 or quantity.curvature is Curvature.CONVEX
