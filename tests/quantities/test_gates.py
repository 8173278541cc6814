import numpy as np
import pytest
from scipy.linalg import expm

from benchmarks.gates.channels import GATES, X, Z, choi_of, decay, depolarised, drawn, flip, followed_by
from benchmarks.gates.runs import QUANTITIES
from inregion.quantities.gates.diamond import DiamondDistance
from inregion.quantities.gates.fidelities import (
    AverageFidelity,
    NearestUnitaryFidelity,
    ProcessFidelity,
    ProcessFidelityUpToPhases,
)
from inregion.quantities.gates.unitarity import Unitarity
from inregion.spaces.basis import square_factor
from inregion.spaces.process import ChannelSpace, ProcessSpace
from inregion.spaces.space import Space


def values(gate):
    levels = len(gate.unitary)
    space = ChannelSpace.on(Space.of_dimension(levels).dims)
    return {kind: kind.on(space, gate.ideal).value(gate.choi) for kind in QUANTITIES}


@pytest.mark.parametrize("levels", [2, 3, 4])
def test_white_noise(levels):
    found, lost = (
        values(depolarised(drawn(levels, np.random.default_rng(0)).unitary, 0.2)),
        0.2 - 0.2 / levels**2,
    )
    assert found == pytest.approx(
        dict.fromkeys((ProcessFidelity, ProcessFidelityUpToPhases, NearestUnitaryFidelity), 1 - lost)
        | {AverageFidelity: 0.8 + 0.2 / levels, Unitarity: 0.8**2, DiamondDistance: lost}
    )


@pytest.mark.parametrize(("axis", "is_a_phase"), [(Z, True), (X, False)])
def test_a_rotation_is_a_coherent_error(axis, is_a_phase):
    found = values(followed_by(flip(1), lambda _: [expm(-0.3j * axis)]))
    assert found[ProcessFidelity] == pytest.approx(np.cos(0.3) ** 2)
    assert found[ProcessFidelityUpToPhases] == pytest.approx(1 if is_a_phase else np.cos(0.3) ** 2)
    assert (found[NearestUnitaryFidelity], found[Unitarity]) == pytest.approx((1, 1))
    assert found[DiamondDistance] == pytest.approx(np.sin(0.3))


def test_decay_is_worst_for_the_excited_state():
    assert values(followed_by(np.eye(2), lambda _: decay(0.2)))[DiamondDistance] == pytest.approx(0.2)


def test_phases_before_a_gate_count_as_well_as_those_after_it():
    hadamard, before = (X + Z) / np.sqrt(2), np.diag([1, np.exp(2j)])
    quantity = ProcessFidelityUpToPhases(ChannelSpace.on([2]), choi_of([hadamard]))
    assert quantity.value(choi_of([before.conj() @ hadamard @ before])) == pytest.approx(1)


@pytest.mark.parametrize("kind", QUANTITIES)
def test_a_tangent_never_exceeds_the_quantity(kind):
    rng = np.random.default_rng(3)
    gate, *others = (drawn(4, rng) for _ in range(4))
    quantity = kind.on(ChannelSpace.on([2, 2]), gate.ideal)
    tangent, (least, most) = quantity.tangent(gate.choi), quantity.limits
    for choi in (share * other.choi + (1 - share) * gate.choi for other in others for share in (0.01, 1)):
        assert (
            np.vdot(tangent, choi).real - 1e-7 <= quantity.value(choi)
            and least <= quantity.value(choi) <= most
        )
    assert quantity.of_factors(square_factor(gate.choi)[None]) == pytest.approx([quantity.value(gate.choi)])


def test_a_lossy_process_has_the_fidelities_of_its_choi_state_only():
    assert {each for each in QUANTITIES if each.applies_to(ProcessSpace.on([2]))} == {
        ProcessFidelity,
        ProcessFidelityUpToPhases,
        NearestUnitaryFidelity,
    }
    assert not any(each.applies_to(Space((2, 2))) for each in QUANTITIES)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["asymmetric, decayed", "flip, coherent error", "drawn afresh"])
def test_the_definitions_are_those_of_qiskit_and_the_diamond_norm_that_of_its_semidefinite_program(name):
    pytest.importorskip("cvxpy")
    info = pytest.importorskip("qiskit.quantum_info")
    gate, space = GATES[name](4, np.random.default_rng(4)), ChannelSpace.on([2, 2])
    channel, unitary, found = info.Choi(4 * gate.choi), info.Operator(gate.unitary), values(gate)
    assert np.allclose(info.Choi(unitary).data, 4 * gate.ideal)
    assert found[ProcessFidelity] == pytest.approx(info.process_fidelity(channel, unitary))
    assert found[AverageFidelity] == pytest.approx(info.average_gate_fidelity(channel, unitary))
    norm = info.diamond_norm(channel - info.Choi(unitary), eps=1e-8)
    assert found[DiamondDistance] == pytest.approx(norm / 2, abs=1e-5)
    transfer = info.PTM(channel).data.real
    assert np.allclose(space.transfer_matrix(gate.choi), transfer)
    assert found[Unitarity] == pytest.approx((transfer[1:, 1:] ** 2).sum() / 15)
    assert np.allclose(4 * space.chi(gate.choi), info.Chi(channel).data)
