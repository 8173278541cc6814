"""The turn of each subsystem that brings a ket closest to a state.

The fidelity has several local maxima. So many starts climb side by side, one subsystem at a time, and
Newton's method finishes the best few, which would otherwise creep along the nearly flat directions.
"""

from math import prod
from typing import NamedTuple

import numpy as np

from inregion.arrays import Array
from inregion.spaces.basis import adjoint
from inregion.spaces.random import random_unitaries
from inregion.spaces.space import Space

STARTS = 8  # of each kind, and as many again for each further subsystem
SWEEPS, FINALISTS, NEWTON_STEPS = 8, 4, 40
TIE = 1e-12  # of two fidelities; the earlier start wins, and the first one turns nothing


class Turned(NamedTuple):
    ket: Array  # (D,)
    unitaries: list[Array]  # one for each subsystem
    fidelity: float


def best_phases(state: Array, ket: Array, dims: tuple[int, ...]) -> Turned:
    """Over a phase on each level of each subsystem."""
    climbers = _Climbers(state, ket, dims, _random_phases(dims, STARTS * len(dims)))
    climbers.sweep_phases()
    return climbers.finished([Space((size,)).changes(slice(1 - size, None)) for size in dims])


def best_unitaries(state: Array, ket: Array, dims: tuple[int, ...]) -> Turned:
    """Over a unitary on each subsystem."""
    rng, starts = np.random.default_rng(1), []
    leading = np.linalg.eigh(state)[1][:, -1]
    for subsystem, phases in enumerate(_random_phases(dims, STARTS * max(1, len(dims) - 1))):
        # Two kets that differ by a local turn have the same Schmidt bases after it, but for their phases.
        ours, theirs = (_schmidt_basis(each, dims, subsystem) for each in (ket, leading))
        anywhere = random_unitaries(rng, len(phases), dims[subsystem])
        starts.append(np.concatenate([phases, theirs @ phases @ adjoint(ours), anywhere]))
    climbers = _Climbers(state, ket, dims, starts)
    climbers.sweep_unitaries()
    return climbers.finished([Space((size,)).changes() for size in dims])


class _Climbers:
    """The turned kets (starts, D), and for each subsystem the unitaries (starts, d, d) that made them."""

    kets: Array
    unitaries: list[Array]

    def __init__(self, state: Array, ket: Array, dims: tuple[int, ...], starts: list[Array]) -> None:
        self.state, self.ket, self.dims = state, ket, dims
        self._move_to(starts)

    def sweep_phases(self) -> None:
        """Give one level after another its best phase."""
        levels = np.indices(self.dims).reshape(len(self.dims), -1)
        for subsystem, level in [
            (each, level) for each, size in enumerate(self.dims) for level in range(1, size)
        ] * SWEEPS:
            chosen = levels[subsystem] == level
            coherences = _overlaps(self.kets * chosen, self._pulls(self.kets * ~chosen))
            phases = np.exp(1j * np.angle(coherences + TIE))[:, None]
            self.kets[:, chosen] *= phases
            self.unitaries[subsystem][:, level] *= phases

    def sweep_unitaries(self) -> None:
        """Turn each subsystem as far towards ρψ as it goes, which never lowers ⟨ψ|ρ|ψ⟩."""
        floor = np.linalg.eigvalsh(self.state)[0]  # white noise would only shorten the steps
        for subsystem in [*range(len(self.dims))] * SWEEPS:
            pulls, kets = (
                _split(each, self.dims, subsystem)
                for each in (self._pulls(self.kets) - floor * self.kets, self.kets)
            )
            left, _, right = np.linalg.svd(
                (pulls @ adjoint(kets)).sum(axis=1) + TIE * np.eye(self.dims[subsystem])
            )
            self.kets = self._applied(left @ right, self.kets, subsystem)
            self.unitaries[subsystem] = left @ right @ self.unitaries[subsystem]

    def finished(self, generators: list[Array]) -> Turned:
        """By Newton's method, in the angles about each subsystem's Hermitian `generators` (n, d, d)."""
        ranking = np.argsort(-self._fidelities()[1:], kind="stable") + 1
        self._move_to([each[[0, *ranking[: FINALISTS - 1]]] for each in self.unitaries])
        fidelities, caution = self._fidelities(), np.ones(len(self.kets))
        for _ in range(NEWTON_STEPS):
            angles, gains = self._newton_steps(generators, caution)
            if gains.max() < TIE / 10:
                break
            before, parts = (
                self.unitaries,
                np.split(angles, np.cumsum([len(each) for each in generators]), axis=1),
            )
            self._move_to(
                [
                    _rotations(part, each) @ old
                    for part, each, old in zip(parts, generators, before, strict=False)
                ]
            )
            rose = self._fidelities() > fidelities - TIE / 100
            if not rose.all():
                self._move_to(
                    [
                        np.where(rose[:, None, None], *pair)
                        for pair in zip(self.unitaries, before, strict=True)
                    ]
                )
            fidelities, caution = self._fidelities(), caution * np.where(rose, 0.5, 8)
        best = int(np.argmax(fidelities > fidelities.max() - TIE))
        return Turned(self.kets[best], [each[best] for each in self.unitaries], float(fidelities[best]))

    def _newton_steps(self, generators: list[Array], caution: Array) -> tuple[Array, Array]:
        """The angles (starts, n), and the gains that they promise. They climb at a saddle too."""
        pulls = self._pulls(self.kets)
        moved, pulled = (
            np.concatenate(
                [self._applied(each, kets[:, None], number) for number, each in enumerate(generators)], axis=1
            )
            for kets in (self.kets, pulls)
        )
        slopes = 2 * _overlaps(moved, pulls[:, None]).imag
        bends = ((pulled - self._pulls(moved)) @ adjoint(moved)).real
        values, axes = np.linalg.eigh(bends + bends.swapaxes(1, 2))
        along = (slopes[:, None] @ axes)[:, 0]
        steps = along / (np.abs(values) + (caution * np.linalg.norm(slopes, axis=1))[:, None] + 1e-9)
        return (axes @ steps[..., None])[..., 0], (along * steps).sum(axis=1)

    def _move_to(self, unitaries: list[Array]) -> None:
        self.unitaries, self.kets = unitaries, self.ket[None]
        for subsystem, each in enumerate(unitaries):
            self.kets = self._applied(each, self.kets, subsystem)

    def _applied(self, operators: Array, kets: Array, subsystem: int) -> Array:
        """Operators (..., d, d) of one subsystem on kets (..., D)."""
        product = operators[..., None, :, :] @ _split(kets, self.dims, subsystem)
        return product.reshape(*product.shape[:-3], -1)

    def _pulls(self, kets: Array) -> Array:
        return kets @ self.state.T

    def _fidelities(self) -> Array:
        return _overlaps(self.kets, self._pulls(self.kets)).real


def _random_phases(dims: tuple[int, ...], count: int) -> list[Array]:
    """Diagonal unitaries (count, d, d) for each subsystem, of which the first is the identity."""
    rng = np.random.default_rng(0)
    angles = [
        rng.uniform(0, 2 * np.pi, (count, size, 1)) * (np.arange(count) > 0)[:, None, None] for size in dims
    ]
    return [np.exp(1j * each) * np.eye(each.shape[1]) for each in angles]


def _rotations(angles: Array, generators: Array) -> Array:
    """Cayley's approximation to exp(i Σ θ H), which is exactly unitary."""
    half, identity = 0.5j * np.tensordot(angles, generators, 1), np.eye(generators.shape[-1])
    return np.linalg.solve(identity - half, identity + half)


def _schmidt_basis(ket: Array, dims: tuple[int, ...], subsystem: int) -> Array:
    parts = _split(ket, dims, subsystem)
    return np.linalg.eigh((parts @ adjoint(parts)).sum(axis=0))[1]


def _split(kets: Array, dims: tuple[int, ...], subsystem: int) -> Array:
    """(..., D) → (..., levels before, levels of the subsystem, levels after)."""
    return kets.reshape(*kets.shape[:-1], prod(dims[:subsystem]), dims[subsystem], -1)


def _overlaps(bras: Array, kets: Array) -> Array:
    return (bras.conj() * kets).sum(axis=-1)
