import numpy as np
import pytest

from benchmarks.gates.channels import X, Y, Z, choi_of, decay, drawn
from inregion.measurement.pauli import to_paulis
from inregion.spaces.basis import adjoint
from inregion.spaces.process import ChannelSpace, ProcessSpace, space_of
from inregion.spaces.random import complex_normal
from inregion.spaces.space import Space

SYSTEMS = [(2,), (2, 2), (3,)]


@pytest.mark.parametrize("dims", SYSTEMS)
def test_the_changes_of_a_channel_are_an_orthonormal_basis_of_those_that_keep_the_trace(dims):
    space = ChannelSpace.on(dims)
    changes, levels = space.changes(), space.system.dimension
    assert len(changes) == space.parameters == levels**4 - levels**2
    assert np.allclose(changes, adjoint(changes)) and np.allclose(space.output_traced(changes), 0)
    assert np.allclose(np.einsum("aij,bji->ab", changes, changes), np.eye(len(changes)))
    assert np.allclose(space.coordinates(changes), np.eye(len(changes)))
    assert len(space.constraints()) == space.fixed - 1 and np.allclose(
        space.coordinates(space.constraints()), 0
    )


@pytest.mark.parametrize("space", [Space((2, 2)), ProcessSpace.on([2]), ChannelSpace.on([2, 2])])
def test_the_fixed_strings_are_those_that_no_change_moves(space):
    unmoved = np.flatnonzero(np.abs(to_paulis(space.changes())).max(axis=0) < 1e-12)
    assert unmoved.tolist() == list(range(space.dimension**2))[space.fixed_strings]


@pytest.mark.parametrize("dims", SYSTEMS)
def test_any_factor_gives_a_channel_and_its_slopes_are_pulled_back(dims):
    space, rng = ChannelSpace.on(dims), np.random.default_rng(1)
    factor, step, slopes = complex_normal(rng, 3, space.dimension, space.dimension)
    moved, pull_back = space.allowed_factor(factor)
    levels, choi = space.system.dimension, moved @ adjoint(moved)
    assert np.allclose(space.output_traced(choi), np.eye(levels) / levels)
    assert np.allclose(space.allowed(factor @ adjoint(factor)), choi)
    ahead, behind = (space.allowed_factor(factor + size * step)[0] for size in (1e-6, -1e-6))
    expected = np.vdot(slopes, ahead - behind).real / 2e-6
    assert np.vdot(pull_back(slopes), step).real == pytest.approx(expected, rel=1e-5, abs=1e-8)


def test_the_transfer_matrix_and_chi_describe_the_action_of_the_kraus_operators():
    space, paulis = ChannelSpace.on([2]), np.array([np.eye(2), X, Y, Z])
    kraus = [each @ np.array([[1, 1j], [1, -1j]]) / np.sqrt(2) for each in decay(0.3)]
    images = sum(each @ paulis @ adjoint(each) for each in kraus)
    transfer = space.transfer_matrix(choi_of(kraus))
    assert np.allclose(transfer, np.einsum("aij,bji->ab", paulis, images) / 2)
    assert not np.allclose(transfer, transfer.T)
    assert np.allclose(
        np.einsum("mn,mij,bjk,nkl->bil", space.chi(choi_of(kraus)), paulis, paulis, paulis), images
    )


@pytest.mark.parametrize("dims", SYSTEMS)
def test_a_transfer_matrix_gives_its_choi_state_back(dims):
    space = ChannelSpace.on(dims)
    choi = drawn(space.system.dimension, np.random.default_rng(2)).choi
    assert np.allclose(space.choi_of(space.transfer_matrix(choi)), choi)
    assert np.trace(space.chi(choi)) == pytest.approx(1)
    assert len(set(space.operator_names())) == space.dimension


def test_a_space_is_found_again_from_its_stored_names():
    for space in (Space((3, 2)), ProcessSpace.on([2]), ChannelSpace.on([2, 2], numbered_from_right=True)):
        assert space_of(space.dims, space.kind, getattr(space, "numbered_from_right", False)) == space
    assert ProcessSpace.on([2]) != ChannelSpace.on([2]) != Space((2, 2))
