import numpy as np
import pytest
from agreement import agrees, mean_and_error
from scipy.linalg import sqrtm

from inregion.paper.theory.ellipsoid import log_ball_volume
from inregion.spaces.basis import (
    adjoint,
    log_state_space_volume,
    state_of_factor,
    to_coordinates,
    to_state,
    to_traceless,
)
from inregion.spaces.distances import distances
from inregion.spaces.factor import free_places, from_places, pulled_back_bend
from inregion.spaces.projection import nearest_state_factor
from inregion.spaces.random import complex_normal, random_states


@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_the_basis_is_orthonormal_and_traceless(dimension):
    basis = to_traceless(np.eye(dimension**2 - 1))
    np.testing.assert_allclose(np.einsum("aij,bji->ab", basis, basis), np.eye(len(basis)), atol=1e-14)
    np.testing.assert_allclose(np.einsum("aii->a", basis), 0, atol=1e-14)
    states = random_states(np.random.default_rng(0), 3, dimension)
    np.testing.assert_allclose(to_state(to_coordinates(states)), states, atol=1e-14)


def test_the_volume_of_the_qutrit_states_matches_their_share_of_the_enclosing_ball():
    rng, radius = np.random.default_rng(0), np.sqrt(2 / 3)
    points = rng.standard_normal((100_000, 10))
    points = radius * points[:, :8] / np.linalg.norm(points, axis=1, keepdims=True)
    share, error = mean_and_error(1.0 * (np.linalg.eigvalsh(to_state(points))[:, 0] > 0))
    expected = np.exp(log_state_space_volume(3) - log_ball_volume(8)) / radius**8
    assert agrees(share, expected, error)
    assert not agrees(share, expected / np.sqrt(3), error)


def test_distances_follow_their_definitions():
    eigenvalues, state = np.array([0.7, 0.3, 0]), random_states(np.random.default_rng(1), 1, 3)[0]
    difference, root = state - np.diag(eigenvalues), sqrtm(state)
    overlap = np.linalg.svd(root * np.sqrt(eigenvalues), compute_uv=False).sum()
    expected = [np.linalg.norm(difference) ** 2, np.linalg.norm(difference, "nuc"), 2 - 2 * overlap]
    np.testing.assert_allclose(distances(state[None], eigenvalues)[0], expected, rtol=1e-10)


def test_no_state_is_nearer_than_the_projection():
    rng = np.random.default_rng(2)
    matrix = to_state(rng.standard_normal(15))
    factor = nearest_state_factor(matrix)
    nearest = factor @ adjoint(factor)
    assert np.trace(nearest) == pytest.approx(1)
    assert np.linalg.eigvalsh(matrix - nearest)[-1] == pytest.approx(np.vdot(matrix - nearest, nearest).real)


def test_the_hessian_in_the_factor_matches_finite_differences():
    rng = np.random.default_rng(3)
    factor, places = complex_normal(rng, 3, 2), free_places(3, 2)
    slope, bend, line = rng.standard_normal(8), np.diag(rng.random(8)), rng.standard_normal(len(places))

    def function(length):
        point = to_coordinates(state_of_factor(factor + length * from_places(line, places, factor.shape)))
        return slope @ point + point @ bend @ point / 2

    here = to_coordinates(state_of_factor(factor))
    gradient, units = to_traceless(slope + bend @ here), np.eye(len(places))
    hessian = pulled_back_bend(
        factor, places, gradient, lambda x: to_traceless(to_coordinates(x) @ bend), units
    )
    assert hessian == pytest.approx(hessian.T)
    before, middle, after = map(function, (-1e-4, 0, 1e-4))
    assert line @ hessian @ line == pytest.approx((after - 2 * middle + before) / 1e-8, rel=1e-5)
