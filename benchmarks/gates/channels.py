"""Noisy gates, built from Kraus operators without the library's help."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy.linalg import expm
from scipy.stats import unitary_group

from inregion.arrays import Array

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])


@dataclass(frozen=True)
class Noisy:
    unitary: Array  # (d, d), what was meant
    choi: Array  # (d², d²), what happens, with trace 1

    @property
    def ideal(self) -> Array:
        return choi_of([self.unitary])


def choi_of(kraus: list[Array]) -> Array:
    """Σ |i⟩⟨j| ⊗ Λ(|i⟩⟨j|), at trace 1."""
    kets = np.array([each.T.ravel() for each in kraus], complex)
    return kets.T @ kets.conj() / np.vdot(kets, kets).real


def flip(qubits: int) -> Array:
    """X, CNOT or Toffoli's gate."""
    gate = np.eye(2**qubits)
    gate[-2:, -2:] = X
    return gate


def phase(qubits: int) -> Array:
    """S, with controls."""
    return np.diag([1] * (2**qubits - 1) + [1j])


def lopsided(levels: int) -> Array:
    """A complex gate with no symmetry."""
    return unitary_group.rvs(levels, random_state=levels)


def depolarised(unitary: Array, noise: float) -> Noisy:
    size = len(unitary) ** 2
    return Noisy(unitary, (1 - noise) * choi_of([unitary]) + noise * np.eye(size) / size)


def followed_by(unitary: Array, on_qubit: Callable[[int], list[Array]]) -> Noisy:
    """`on_qubit` gives the Kraus operators of each qubit's own noise."""
    noise = reduce(
        lambda left, right: [np.kron(a, b) for a in left for b in right],
        map(on_qubit, range(len(unitary).bit_length() - 1)),
    )
    return Noisy(unitary, choi_of([each @ unitary for each in noise]))


def decay(chance: float) -> list[Array]:
    return [np.diag([1, np.sqrt(1 - chance)]), np.array([[0, np.sqrt(chance)], [0, 0]])]


def dephasing(chance: float) -> list[Array]:
    return [np.sqrt(1 - chance) * np.eye(2), np.sqrt(chance) * Z]


def drawn(levels: int, rng: np.random.Generator) -> Noisy:
    """A random gate, with a random channel of two Kraus operators in 0.3% to 30% of its uses."""
    unitary, share = unitary_group.rvs(levels, random_state=rng), 0.3 * 10 ** rng.uniform(-2, 0)
    noise = np.split(unitary_group.rvs(2 * levels, random_state=rng)[:, :levels], 2)
    return Noisy(unitary, (1 - share) * choi_of([unitary]) + share * choi_of(noise))


def filtered(gate: Noisy, least: float) -> Noisy:
    """The gate behind a filter that passes its input levels with chances from 1 down to `least`."""
    levels = len(gate.unitary)
    amplitudes = np.sqrt(np.linspace(1, least, levels)).repeat(levels)
    choi = gate.choi * np.outer(amplitudes, amplitudes)
    return Noisy(gate.unitary, choi / np.trace(choi).real)


Kind = Callable[[int, np.random.Generator], Noisy]  # from the number of levels


def _qubits(levels: int) -> int:
    return levels.bit_length() - 1


OF_ANY_SYSTEM: dict[str, Kind] = {
    "asymmetric, 2% white": lambda d, _: depolarised(lopsided(d), 0.02),
    "identity, 30% white": lambda d, _: depolarised(np.eye(d), 0.3),
    "drawn afresh": drawn,
}
GATES: dict[str, Kind] = {
    "flip, 0.1% white": lambda d, _: depolarised(flip(_qubits(d)), 0.001),
    "flip, decayed": lambda d, _: followed_by(flip(_qubits(d)), lambda qubit: decay(0.04 + 0.04 * qubit)),
    "phase, dephased": lambda d, _: followed_by(
        phase(_qubits(d)), lambda qubit: dephasing(0.03 / (1 + qubit))
    ),
    "asymmetric, decayed": lambda d, _: followed_by(lopsided(d), lambda qubit: decay(0.15 / (1 + qubit))),
    "flip, coherent error": lambda d, _: followed_by(
        flip(_qubits(d)), lambda qubit: [expm(-0.1j * (Z + (1 + qubit) * Y) / np.sqrt(2))]
    ),
} | OF_ANY_SYSTEM
