"""States that devices make, each with the pure state that was aimed at."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.linalg import expm

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.measurement.pauli import PAULIS
from inregion.spaces.basis import adjoint, state_of_factor
from inregion.spaces.random import complex_normal, random_states, random_unitaries

IDENTITY, X, Y, Z = PAULIS


@dataclass(frozen=True)
class Prepared:
    state: Array
    target: Array


Kind = Callable[[int, np.random.Generator], Prepared]  # from the number of qubits


def pure(ket: Array) -> Array:
    return projectors(ket) / np.vdot(ket, ket).real


def ghz(qubits: int, phase: float = 0.0) -> Array:
    return pure(np.r_[1, np.zeros(2**qubits - 2), np.exp(1j * phase)])


def w_state(qubits: int) -> Array:
    return pure(1.0 * (np.bitwise_count(np.arange(2**qubits)) == 1))


def cluster(qubits: int) -> Array:
    levels = np.arange(2**qubits)
    return pure((-1.0) ** np.bitwise_count(levels & (levels >> 1)))


def lopsided(qubits: int) -> Array:
    """Complex and entangled, with no two amplitudes alike."""
    levels = np.arange(2**qubits)
    return pure((1.2 + np.cos(2.4 * levels)) * np.exp(0.9j * levels**2))


def tilted_product(qubits: int) -> Array:
    kets = [np.array([np.cos(0.3 + q), np.exp(1j * (1 + q)) * np.sin(0.3 + q)]) for q in range(qubits)]
    return pure(reduce(np.kron, kets))


def random_product(qubits: int, rng: np.random.Generator) -> Array:
    return pure(reduce(np.kron, complex_normal(rng, qubits, 2)))


def white(state: Array, share: float) -> Array:
    return (1 - share) * state + share * np.eye(len(state)) / len(state)


def on_each_qubit(state: Array, kraus: list[Array]) -> Array:
    for qubit in range(len(state).bit_length() - 1):
        before, after = np.eye(2**qubit), np.eye(len(state) // 2 ** (qubit + 1))
        operators = np.array([np.kron(np.kron(before, each), after) for each in kraus])
        state = (operators @ state @ adjoint(operators)).sum(axis=0)
    return state


def dephased(state: Array, chance: float) -> Array:
    return on_each_qubit(state, [np.sqrt(1 - chance) * IDENTITY, np.sqrt(chance) * Z])


def decayed(state: Array, chance: float) -> Array:
    return on_each_qubit(state, [np.diag([1, np.sqrt(1 - chance)]), np.sqrt(chance) * (X + 1j * Y) / 2])


def depolarised(state: Array, chance: float) -> Array:
    return on_each_qubit(state, [np.sqrt(1 - 0.75 * chance) * IDENTITY, *np.sqrt(chance / 4) * PAULIS[1:]])


def rotated(state: Array, angle: float) -> Array:
    return on_each_qubit(state, [expm(-0.5j * angle * (2 * X + Y + 2 * Z) / 3)])


def drawn_afresh(qubits: int, rng: np.random.Generator) -> Prepared:
    """Another target and another mixture of faults in every run, so that no method can be tuned to it."""
    dimension = 2**qubits
    targets = [ghz(qubits, rng.uniform(0, 7)), w_state(qubits), cluster(qubits)]
    target = [*targets, *state_of_factor(complex_normal(rng, 2, dimension, 1))][rng.integers(5)]
    state = target
    for fault in (white, dephased, decayed, depolarised, rotated):
        if rng.random() < 0.5:
            state = fault(state, 10 ** rng.uniform(-3, -0.7))
    stray = 10 ** rng.uniform(-3, -1)
    return Prepared((1 - stray) * state + stray * state_of_factor(complex_normal(rng, dimension, 2)), target)


def _kind(aim: Callable[[int], Array], fault: Callable[[Array], Array]) -> Kind:
    return lambda qubits, rng: Prepared(fault(aim(qubits)), aim(qubits))


DEVICES: dict[str, Kind] = {
    "GHZ, 0.1% white": _kind(ghz, lambda state: white(state, 0.001)),
    "GHZ, 2% white": _kind(ghz, lambda state: white(state, 0.02)),
    "complex GHZ, dephased": _kind(lambda qubits: ghz(qubits, 0.7), lambda state: dephased(state, 0.03)),
    "W, decayed": _kind(w_state, lambda state: decayed(state, 0.05)),
    "cluster, local noise": _kind(cluster, lambda state: depolarised(state, 0.03)),
    "GHZ, rotated": _kind(ghz, lambda state: white(rotated(state, 0.15), 0.01)),
    "asymmetric, decayed": _kind(lopsided, lambda state: decayed(state, 0.01)),
    "GHZ, half mixed": _kind(ghz, lambda state: white(state, 0.5)),
    "drawn afresh": drawn_afresh,
}

PRODUCTS: dict[str, Kind] = {
    "all zero": _kind(lambda qubits: pure(np.eye(2**qubits)[0]), lambda state: state),
    "random": lambda qubits, rng: Prepared(*[random_product(qubits, rng)] * 2),
    "tilted, 1% white": _kind(tilted_product, lambda state: white(state, 0.01)),
}

# Where a quantity is at an end of its range, or has no gradient.
EXTREMES: dict[str, Kind] = {
    "GHZ, pure": _kind(ghz, lambda state: state),
    "asymmetric, pure": _kind(lopsided, lambda state: state),
    "product, 1% white": _kind(tilted_product, lambda state: white(state, 0.01)),
    "all zero, 1% white": _kind(lambda qubits: pure(np.eye(2**qubits)[0]), lambda state: white(state, 0.01)),
    "GHZ, fully dephased": _kind(ghz, lambda state: dephased(state, 0.5)),
    "maximally mixed": _kind(ghz, lambda state: white(state, 1)),
}


def turned(kind: Kind, levels: int = 2, by_phases: bool = True) -> Kind:
    """The same after random phases, or unitaries, on each subsystem, of which the target knows nothing."""

    def prepare(qubits: int, rng: np.random.Generator) -> Prepared:
        before, parts = kind(qubits, rng), qubits or 2
        phases = np.exp(2j * np.pi * rng.random((parts, levels, 1))) * np.eye(levels)
        turn = reduce(np.kron, phases if by_phases else random_unitaries(rng, parts, levels))
        return Prepared(turn @ before.state @ adjoint(turn), before.target)

    return prepare


TURNED: dict[str, Kind] = {
    f"{name}, phases turned": turned(DEVICES[name])
    for name in ("GHZ, 2% white", "W, decayed", "drawn afresh")
} | {"cluster, local noise, turned": turned(DEVICES["cluster, local noise"], by_phases=False)}

QUTRIT_BELL = pure(np.eye(3).ravel())
UNEVEN_QUTRITS = pure(np.diag([0.8, 0.5j, 0.3]).ravel())


def of_qutrits(state: Array, target: Array = QUTRIT_BELL) -> Kind:
    return lambda qubits, rng: Prepared(state, target)


def qutrits_drawn_afresh(qubits: int, rng: np.random.Generator) -> Prepared:
    target, stray = random_states(rng, 1, 9, 1)[0], 10 ** rng.uniform(-3, -0.7)
    return Prepared(white((1 - stray) * target + stray * random_states(rng, 1, 9, 2)[0], stray / 3), target)


ENTANGLED_QUTRITS: dict[str, Kind] = {
    "Bell, 0.1% white": of_qutrits(white(QUTRIT_BELL, 0.001)),
    "Bell, 5% white": of_qutrits(white(QUTRIT_BELL, 0.05)),
    "Bell, half mixed": of_qutrits(white(QUTRIT_BELL, 0.5)),
    "Bell, 5% white, phases turned": turned(of_qutrits(white(QUTRIT_BELL, 0.05)), 3),
    "Bell, 5% white, turned": turned(of_qutrits(white(QUTRIT_BELL, 0.05)), 3, by_phases=False),
    "uneven, dephased, phases turned": turned(
        of_qutrits(UNEVEN_QUTRITS * (0.9 + 0.1 * np.eye(9)), UNEVEN_QUTRITS), 3
    ),
    "drawn afresh": qutrits_drawn_afresh,
}
SEPARABLE_QUTRITS: dict[str, Kind] = {
    "all zero": of_qutrits(pure(np.eye(9)[0])),
    "random product": turned(of_qutrits(pure(np.eye(9)[0])), 3, by_phases=False),
    "Bell, fully dephased": of_qutrits(QUTRIT_BELL * np.eye(9)),
    "Bell, just separable": of_qutrits(white(QUTRIT_BELL, 3 / 4)),
}
