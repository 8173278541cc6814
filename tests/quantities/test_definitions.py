"""Each quantity against a textbook formula, and each tangent against its quantity."""

from functools import reduce

import numpy as np
import pytest
import xarray as xr
from count_files import random_state
from scipy.linalg import logm, sqrtm

from benchmarks.coverage.states import QUTRIT_BELL, decayed, ghz, lopsided, pure, w_state, white
from inregion.data.model import projectors
from inregion.measurement.pauli import PAULIS
from inregion.quantities.base import Curvature
from inregion.quantities.chsh import Chsh
from inregion.quantities.concurrence import Concurrence, Formation, Tangle
from inregion.quantities.entropy import Entropy, LinearEntropy
from inregion.quantities.expectation import Expectation
from inregion.quantities.fidelity import fidelity_to
from inregion.quantities.negativity import Negativity
from inregion.quantities.own import OwnFunction
from inregion.quantities.purity import Purity
from inregion.quantities.standard import standard_quantities
from inregion.quantities.turned_fidelity import FidelityUpToLocal, FidelityUpToPhases
from inregion.spaces.basis import adjoint
from inregion.spaces.random import random_states, random_unitaries
from inregion.spaces.space import Space
from inregion.storage.variables import complex_values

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


def test_the_cut_chooses_the_side():
    space, state = Space((3, 2, 3)), np.einsum("acAC,bB->abcABC", QUTRIT_BELL.reshape([3] * 4), np.eye(2) / 2)
    values = {
        cut: Negativity(space, cut).value(state.reshape(18, 18)) for cut in [(0,), (1,), (0, 1), (0, 2)]
    }
    assert values == pytest.approx({(0,): 1, (1,): 0, (0, 1): 1, (0, 2): 0}, abs=1e-12)
    assert [Negativity(space, cut).limits[1] for cut in values] == [1, 0.5, 1, 0.5]


@pytest.mark.parametrize(
    ("target", "dims", "bound"),
    [
        (ghz(4), (2,) * 4, 1 / 2),
        (w_state(3), (2,) * 3, 2 / 3),
        (pure(np.eye(27)[[0, 13, 26]].sum(axis=0)), (3,) * 3, 1 / 3),
        (pure(np.eye(16)[[0, 5, 10, 15]].sum(axis=0)), (2,) * 4, 1),  # Bell pairs of qubits 0, 2 and of 1, 3
    ],
)
def test_the_largest_fidelity_of_a_biseparable_state(target, dims, bound):
    assert fidelity_to(Space(dims), target).criterion.threshold == pytest.approx(bound)


def test_the_fidelity_up_to_phases_against_a_grid():
    quantity, grid = FidelityUpToPhases(PAIR, lopsided(2)), np.exp(2j * np.pi * np.arange(300) / 300)
    turns = np.stack(np.broadcast_arrays(1, grid, grid[:, None], grid * grid[:, None]), axis=-1)
    kets = turns.reshape(-1, 4) * quantity.ket
    for state in random_states(np.random.default_rng(0), 5, 4, 2):
        assert 0 < quantity.value(state) - (kets.conj() @ state * kets).sum(axis=1).real.max() < 2e-4


def test_the_fidelity_up_to_local_of_a_bell_target_is_the_fully_entangled_fraction():
    magic = np.array([[1, 0, 0, 1], [1j, 0, 0, -1j], [0, 1j, 1j, 0], [0, 1, -1, 0]]) / np.sqrt(2)
    for state in random_states(np.random.default_rng(0), 5, 4):
        fraction = np.linalg.eigvalsh((magic.conj() @ state @ magic.T).real)[-1]
        assert FidelityUpToLocal(PAIR, ghz(2)).value(state) == pytest.approx(fraction, abs=1e-10)


@pytest.mark.parametrize("dims", [(2, 3), (3, 3), (2, 2, 2, 2)])
@pytest.mark.parametrize("kind", [FidelityUpToPhases, FidelityUpToLocal])
def test_a_local_turn_is_found_and_stored(kind, dims):
    rng, space = np.random.default_rng(0), Space(dims)
    target, turns = (
        random_states(rng, 1, space.dimension, 1)[0],
        [random_unitaries(rng, 1, each)[0] for each in dims],
    )
    if kind is FidelityUpToPhases:
        turns = [np.diag(each[0] / np.abs(each[0])) for each in turns]
    state = reduce(np.kron, turns) @ target @ adjoint(reduce(np.kron, turns))
    assert kind(space, target).value(white(state, 0.1)) == pytest.approx(
        0.9 + 0.1 / space.dimension, abs=1e-10
    )
    stored = xr.Dataset(kind(space, target).details(state))
    if kind is FidelityUpToPhases:
        found = [np.diag(np.exp(1j * each)) for each in stored["best_phases"].values]
    else:
        found = complex_values(stored, "best_unitaries")
    turn = reduce(np.kron, [each[:size, :size] for each, size in zip(found, dims, strict=True)])
    assert turn @ target @ adjoint(turn) == pytest.approx(state, abs=1e-5)


def test_the_stored_chsh_settings_give_the_largest_value():
    def value(settings):
        a, a_prime, b, b_prime = np.tensordot(
            settings / np.linalg.norm(settings, axis=1)[:, None], PAULIS[1:], 1
        )
        return np.trace(STATE @ (np.kron(a, b + b_prime) + np.kron(a_prime, b - b_prime))).real

    best = Chsh(PAIR).details(STATE)["chsh_settings"].values
    assert value(best) == pytest.approx(Chsh(PAIR).value(STATE))
    assert max(map(value, best + 0.05 * np.random.default_rng(0).standard_normal((50, 4, 3)))) < value(best)
    assert Chsh(PAIR).value(white(ghz(2, 1), 0.2)) == pytest.approx(0.8 * np.sqrt(8))


@pytest.mark.parametrize("quantity", [Chsh(PAIR), Entropy(PAIR)])
def test_pooled_tangents_are_still_bounds_and_are_steadier(quantity):
    errors = 0.02 * PAIR.change(np.random.default_rng(0).standard_normal((4, 15)) / np.sqrt(15))
    states = white(ghz(2), 0.2) + errors
    pooled, plain = quantity.wary_tangents(states, 2 * errors), np.array(list(map(quantity.tangent, states)))
    assert pooled.std(axis=0).sum() < 0.7 * plain.std(axis=0).sum()
    side = 1 if quantity.curvature is Curvature.CONVEX else -1
    for state in (*states, ghz(2), STATE):
        assert all(side * (quantity.value(state) - np.vdot(each, state).real) > -1e-12 for each in pooled)


def test_a_users_function_gets_the_tangent_of_the_built_in_one():
    own = OwnFunction(PAIR, lambda state: -np.trace(state @ logm(state)) / np.log(2))
    assert own.tangent(STATE) == pytest.approx(Entropy(PAIR).tangent(STATE), abs=1e-5)


def test_against_qiskit():
    info = pytest.importorskip("qiskit.quantum_info")
    for state in (STATE, white(ghz(2), 0.8), *random_states(np.random.default_rng(0), 3, 4, 2)):
        assert Tangle(PAIR).value(state) == pytest.approx(info.concurrence(state) ** 2, abs=1e-6)
        assert Formation(PAIR).value(state) == pytest.approx(info.entanglement_of_formation(state), abs=1e-6)
        assert LinearEntropy(PAIR).value(state) == pytest.approx(4 / 3 * (1 - info.purity(state).real))
    for dims, cut in [((3, 3), (0,)), ((2, 3), (1,)), ((3, 2, 2), (0, 2)), ((2,) * 4, (0, 1))]:
        space = Space(dims)
        (state,) = random_states(np.random.default_rng(0), 1, space.dimension, 2)
        theirs = info.DensityMatrix(state, dims[::-1])  # Qiskit numbers the subsystems from the right
        expected = info.negativity(theirs, [len(dims) - 1 - each for each in cut])
        assert Negativity(space, cut).value(state) == pytest.approx(expected)
        assert Entropy(space).value(state) == pytest.approx(info.entropy(theirs))


def test_against_quantum_tomography():
    """Its linear entropy is not normalised, and its negativity is twice ours."""
    kwiat = pytest.importorskip("QuantumTomography")
    for state in (STATE, white(random_states(np.random.default_rng(0), 1, 4, 1)[0], 0.05)):
        assert Tangle(PAIR).value(state) == pytest.approx(kwiat.tangle(state))
        assert Entropy(PAIR).value(state) == pytest.approx(kwiat.entropy(state))
        assert LinearEntropy(PAIR).value(state) == pytest.approx(4 / 3 * kwiat.linear_entropy(state))


def test_entanglement_needs_subsystems():
    assert [each.name for each in standard_quantities(Space((4,)), None)] == ["purity"]


@pytest.mark.parametrize(
    "quantity",
    [
        *standard_quantities(PAIR, decayed(ghz(2), 0.3)),
        fidelity_to(PAIR, ghz(2)),
        Expectation(PAIR, STATE),
        Chsh(PAIR),
        Entropy(PAIR),
        FidelityUpToPhases(PAIR, ghz(2)),
        FidelityUpToLocal(PAIR, ghz(2)),
    ],
)
def test_a_tangent_touches_its_quantity_and_never_crosses_it(quantity):
    assert np.vdot(quantity.tangent(STATE), STATE).real == pytest.approx(quantity.value(STATE))
    others = random_states(np.random.default_rng(0), 12, 4)
    for touching in (STATE, np.eye(4) / 4, white(ghz(2), 0.1)):
        tangent = quantity.tangent(touching)
        for state in (*others, *(0.99 * touching + 0.01 * others)):
            gap = quantity.value(state) - np.vdot(tangent, state).real
            assert gap > -1e-12 or quantity.curvature is Curvature.CONCAVE
            assert gap < 1e-12 or quantity.curvature is Curvature.CONVEX
