"""What the system consists of, and what the file calls its levels."""

import numpy as np
import pytest
from count_files import basis_rows, kwiat_document, projector_rows, random_state, read

from inregion import InputError, certify, load

ASSUMED = "levels are taken as"


def arrays(dimension):
    """Counts at their means, in random bases."""
    rng, state = np.random.default_rng(0), random_state(dimension, 1)
    bases = np.linalg.qr(rng.normal(size=(dimension + 3, dimension, dimension, 2)) @ [1, 1j])[0]
    kets = bases.reshape(-1, dimension)
    counts = np.einsum("mi,ij,mj->m", kets.conj(), state, kets).real * 10**5
    return kets, counts.round(), np.arange(len(kets)) // dimension


@pytest.mark.parametrize(
    ("dims", "meant"),
    [([3, 3], (3, 3)), ("3x3", (3, 3)), ("2, 3", (2, 3)), ("[4,2]", (4, 2)), (4, (4,)), ((2, 2), (2, 2))],
)
def test_dims_say_what_arrays_are(dims, meant):
    data = load(arrays(int(np.prod(meant))), dims=dims)
    assert data.space.dims == load(data).space.dims == meant
    assert ASSUMED not in " ".join(data.conventions) and "as was given" in data.conventions[-1]


def test_qubits_are_an_assumption_only_where_nothing_names_them(tmp_path):
    assert "The 4 levels are taken as 2 qubits" in " ".join(load(arrays(4)).conventions)
    for data in (load(arrays(2)), load(arrays(3)), read(tmp_path, basis_rows())):
        assert ASSUMED not in " ".join(data.conventions)


@pytest.mark.parametrize(
    ("dims", "message"),
    [
        ([3, 3], "dims is 3 × 3, which does not multiply to the dimension 4"),
        *((dims, "dims is .*; give the levels") for dims in ([], [4, 1], "two", [2.5, 2], [-2, -2], True)),
    ],
)
def test_wrong_dims_are_refused(dims, message):
    with pytest.raises(InputError, match=message):
        load(arrays(4), dims=dims)


def test_a_file_that_names_its_parties_is_not_contradicted(tmp_path):
    assert read(tmp_path, basis_rows(), dims=[2, 2]).space.dims == (2, 2)
    assert read(tmp_path, basis_rows(3), dims=[2, 2, 2], qubits=[0, 2]).space.dims == (2, 2)
    with pytest.raises(InputError, match="name their parties, which are 2 qubits"):
        read(tmp_path, basis_rows(), dims=[4])
    for data, dims in ((read(tmp_path, basis_rows()), 4), (load(arrays(9), dims=[3, 3]), 9)):
        with pytest.raises(InputError, match="name their parties"):
            load(data, dims=dims)
    register = {f"k{level}": np.eye(4)[level].tolist() for level in range(4)}
    assert load(dict.fromkeys(register, 5), alphabet=register, dims=[2, 2]).space.dims == (2, 2)


def test_regrouped_qubits_have_the_same_error_bars():
    qubits, ququart = (certify(load(arrays(4), dims=dims), fast=True) for dims in (None, [4]))
    assert "concurrence" in qubits["quantity"] and "concurrence" not in ququart["quantity"]
    assert ququart["error"].loc["purity"] == pytest.approx(qubits["error"].loc["purity"].item(), rel=0.05)


def test_the_letters_are_those_of_the_file(tmp_path):
    assert (
        read(tmp_path, projector_rows()).letters
        == load(kwiat_document(np.eye(2) / 2, 1)).letters
        == ("H", "V")
    )
    assert load(read(tmp_path, projector_rows()), qubits=[1]).letters == ("H", "V")
    assert read(tmp_path, basis_rows()).letters == load(arrays(2)).letters == ()
    for names, letters in (("egp", ("g", "e")), ("10p", ())):
        alphabet = dict(zip(names, ([0, 2], [1, 0], [1, 1]), strict=True))
        assert load(dict.fromkeys(names, 5), alphabet=alphabet).letters == letters
