"""Arrays, and the checks that every source goes through."""

import numpy as np
import pytest
from count_files import (
    KETS,
    basis_arrays,
    basis_rows,
    projector,
    projector_arrays,
    random_state,
    same_likelihood,
)

from inregion import CountData, InputError, load
from inregion.data.span import dimensions_spanned
from inregion.spaces.basis import to_state

KET_ROWS = np.array(list(KETS.values()))
EFFECTS = np.array([projector(letter) for letter in KETS])
COUNTS = np.arange(1, 7)


def test_every_form_gives_the_same_checked_data():
    setting = [7, 7, -2, -2, 30, 30]
    first = load({"effects": EFFECTS, "counts": COUNTS, "setting": setting})
    assert first.setting.tolist() == [1, 1, 0, 0, 2, 2]
    assert (first.counts.dtype, first.effects.dtype) == (float, complex)
    for source in (
        first,
        (KET_ROWS, COUNTS, list("zzxxyy")),
        {"kets": KET_ROWS, "counts": COUNTS, "setting": setting},
    ):
        assert same_likelihood(load(source), first)
    assert not load((EFFECTS, COUNTS)).setting.any()


def test_rounding_is_mended_in_a_copy():
    given = np.array([random_state(3, seed, rank=1) for seed in range(12)]).round(7)
    before = given.copy()
    effects = load((given, np.ones(12))).effects
    assert np.linalg.eigvalsh(given).min() < -1e-9 < -1e-14 < np.linalg.eigvalsh(effects).min()
    assert effects == pytest.approx(given, abs=1e-6)
    assert np.array_equal(given, before)


def test_sixteen_projectors_that_span_twelve_dimensions():
    names = ["HH", "HV", "VH", "VV", "HA", "HL", "DH", "AH", "DA", "AL", "DD", "AA", "DV", "AV", "VA", "VL"]
    assert dimensions_spanned(projector_arrays([[name, 10] for name in names])) == 12


def test_a_setting_without_counts_spans_nothing():
    rows = [[basis, outcome, count * (basis != "XY")] for basis, outcome, count in basis_rows()]
    assert dimensions_spanned(basis_arrays(rows)) == 15


@pytest.mark.parametrize("settings", [1, 2, 4, 9])
def test_dimensions_spanned_is_the_rank_of_a_numerical_jacobian(settings):
    effects = np.array([(1 + seed) * random_state(3, seed, rank=1) for seed in range(9)])
    data = CountData(effects, np.ones(9), np.arange(9) % settings)
    steps = 1e-5 * np.eye(8)
    jacobian = [data.probabilities(to_state(step)) - data.probabilities(to_state(-step)) for step in steps]
    assert dimensions_spanned(data) == 1 + np.linalg.matrix_rank(jacobian, tol=1e-11) == 10 - settings


def with_third(effect):
    return np.array([*EFFECTS[:2], effect, *EFFECTS[3:]]), COUNTS


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (with_third([[1, 0], [0, -0.01]]), r"effects\[2\] is not positive"),
        (with_third([[1, 1j], [1j, 1]]), r"effects\[2\] is not Hermitian"),
        (with_third(np.zeros((2, 2))), r"effects\[2\] is zero"),
        (with_third([[1, 0], [0, np.nan]]), r"effects\[2, 1, 1\] is not a finite number"),
        (([np.eye(2), np.eye(3)], [1, 2]), "mixed dimensions"),
        ((EFFECTS, COUNTS - 2), r"counts\[0\] is -1"),
        ((EFFECTS, 0 * COUNTS), "no counts at all"),
        ((EFFECTS[:0], []), "no counts at all"),
        ((EFFECTS, 1e12 * COUNTS), "more than the limit"),
        ((EFFECTS, list("abcdef")), "not every entry of counts is a number"),
        ((EFFECTS, COUNTS[:5]), "one count an effect"),
        ((EFFECTS, COUNTS, [0, 1]), "one label an effect"),
        ((np.broadcast_to(1.0, (10**6, 1000)), [1]), "dimension 1000 is outside the limits"),
        ((np.broadcast_to(1.0, (10**9, 2, 2)), [1]), "exceed the limit"),
        ({"counts": COUNTS}, "either 'effects' or 'kets'"),
        ({"counts": COUNTS, "effects": EFFECTS, "settings": COUNTS}, "'settings' may change the result"),
        (5, "cannot be read from 'int'"),
    ],
)
def test_faults_are_named(source, message):
    with pytest.raises(InputError, match=message):
        load(source)
