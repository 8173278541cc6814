"""Further quantities, the cut and the verdicts, as a user asks for them."""

import numpy as np
import pytest
import xarray as xr

import inregion
from benchmarks.coverage.designs import Pauli, Qutrits
from benchmarks.coverage.states import QUTRIT_BELL, ghz, pure, white
from inregion.analysis.question import question
from inregion.quantities.catalogue import CATALOGUE
from inregion.spaces.process import ChannelSpace
from inregion.spaces.space import Space

PAIR, NUMBERS = Space((2, 2)), ["estimate", "error", "lower", "upper"]
STANDARD = ["fidelity", "purity", "negativity", "concurrence"]
TURNED_BELL = white(ghz(2, 1.2), 0.1)


def noiseless(design, state):
    data = design.counts(np.random.default_rng(0), state)
    return data.changed(counts=np.rint(design.shots * data.probabilities(state)))


def coherence(state):
    return abs(state[0, 3])


@pytest.fixture(scope="module")
def data():
    return Pauli(2, 1000).counts(np.random.default_rng(0), TURNED_BELL)


@pytest.fixture(scope="module")
def result(data):
    every = [name for name, kind in CATALOGUE.items() if kind.applies_to(PAIR)]
    own = {"a/b": "concurrence", "ZZ by hand": lambda state: state.diagonal() @ [1, -1, -1, 1]}
    return inregion.certify(data, target="HH+VV", fast=True, quantities=[*every, own], observables="ZZ")


def numbers(result, name):
    return result[NUMBERS].sel(quantity=name).to_array().values


@pytest.mark.parametrize(
    ("given", "added"),
    [
        ("CHSH", ["chsh"]),
        (["tangle, S = entropy", "linear entropy", "tangle"], ["tangle", "S", "linear_entropy"]),
        ({"S, in bits": "entropy", "chsh": coherence}, ["S, in bits", "chsh"]),
        (np.array(["purity", "formation"]), ["formation"]),
        (coherence, ["coherence"]),
        ([], []),
    ],
)
def test_ways_to_ask(given, added):
    asked = question(PAIR, target="Bell", quantities=given, observables="XX")
    assert [each.name for each in asked.quantities] == [*STANDARD, *added, "XX"]


@pytest.mark.parametrize(
    ("space", "keywords", "fault"),
    [
        (PAIR, {"quantities": "entropi"}, r"'entropi' is no quantity \(did you mean entropy\?\)"),
        (PAIR, {"quantities": [3]}, "'3' is no quantity"),
        (PAIR, {"quantities": "=chsh"}, "must be printable text"),
        (PAIR, {"quantities": "a=chsh,a=tangle"}, "two quantities are called 'a'"),
        (PAIR, {"quantities": {"Purity": "entropy"}}, "called 'Purity' itself"),
        (PAIR, {"quantities": "chsh", "observables": "chsh=XX+ZZ"}, "observable 'chsh'.*choose another"),
        (PAIR, {"quantities": "fidelity_up_to_phases"}, "fidelity_up_to_phases needs a target"),
        (PAIR, {"quantities": "fidelity_up_to_local", "target": "mixed"}, "local needs a pure target"),
        (PAIR, {"quantities": "unitarity"}, "unitarity is not defined for 2 qubits"),
        (Space((3, 3)), {"quantities": "chsh"}, "chsh is not defined for 2 qutrits: it needs .* two qubits"),
        (Space((4,)), {"quantities": "tangle"}, "tangle is not defined .* with dims"),
        (ChannelSpace.on([2]), {"quantities": "tangle"}, "tangle is not defined for a process"),
        (ChannelSpace.on([2]), {"quantities": "entropy"}, "entropy is not defined for a process"),
        (ChannelSpace.on([2]), {"cut": 0}, "cut is not defined for a process"),
        (Space((3,)), {"cut": 0}, "cut is not defined for 1 qutrit"),
        *((PAIR, {"cut": cut}, "cut is .* have 2") for cut in ([], [0, 1], [0, 0], 2, -1, 0.5, "a", [True])),
        (PAIR, {"quantities": lambda state: 1}, "needs a name"),
        (PAIR, {"quantities": {"f": lambda state: state[9, 9]}}, "'f' failed .*IndexError"),
        (PAIR, {"quantities": {"f": lambda state: state[0, 3]}}, r"'f' returned \(.*j\)"),
        (PAIR, {"quantities": {"f": lambda state: None}}, "'f' returned None"),
        (PAIR, {"quantities": {"f": lambda state: np.nan}}, "'f' returned nan"),
        (PAIR, {"quantities": {"f": np.linalg.eigvalsh}}, r"'f' returned an array of shape \(4,\)"),
        (PAIR, {"quantities": {"f": lambda state: np.random.default_rng().random()}}, "'f' gave two values"),
        (Space((2,) * 7), {"quantities": coherence}, "'coherence' is not defined for 7 qubits"),
    ],
)
def test_refusals(space, keywords, fault):
    with pytest.raises(inregion.InputError, match=fault):
        question(space, **keywords)


def test_an_observable_keeps_the_name_of_a_quantity_that_was_not_asked_for():
    assert question(PAIR, observables="chsh=XX+ZZ").quantities[-1].name == "chsh"


def test_asking_for_more_changes_no_other_number(data, result):
    fewer = inregion.certify(data, target="Bell", fast=True, quantities="entropy")
    assert result[NUMBERS].sel(quantity=fewer["quantity"]).equals(fewer[NUMBERS])
    assert "best_phases" not in fewer and "--quantity fidelity_up_to_phases" in fewer.attrs["hints"]


def test_quantities_on_another_scale_share_their_intervals(result):
    concurrence, purity = numbers(result, "concurrence"), numbers(result, "purity")
    assert numbers(result, "a/b").tolist() == concurrence.tolist()
    assert numbers(result, "tangle")[[0, 2, 3]] == pytest.approx(concurrence[[0, 2, 3]] ** 2)
    expected = [1 - purity[0], purity[1], 1 - purity[3], 1 - purity[2]]
    assert numbers(result, "linear_entropy") == pytest.approx(4 / 3 * np.array(expected))


def test_a_linear_function_gets_the_estimate_of_an_observable(result):
    own, observable = numbers(result, "ZZ by hand"), numbers(result, "ZZ")
    assert own[0] == pytest.approx(observable[0], abs=1e-8)
    assert 1 - 1e-6 < own[1] / observable[1] < 1.5
    assert "no guarantee" in result["quantity_meaning"].sel(quantity="ZZ by hand").item()


def test_the_details_are_stored(result, tmp_path):
    result.to_netcdf(tmp_path / "region.nc")
    stored = xr.load_dataset(tmp_path / "region.nc")
    assert stored["best_phases"].sum() == pytest.approx(1.2, abs=0.15)
    assert stored["chsh_settings"].sel(chsh_setting="b'").shape == (3,)
    assert (stored["entangled"], stored.attrs["cut"]) == (1, "0") and "genuinely_entangled" not in stored


def test_many_counts_without_noise_give_the_true_values():
    asked = ["fidelity_up_to_phases,fidelity_up_to_local,chsh,formation,entropy", coherence]
    found = inregion.certify(
        noiseless(Pauli(2, 10**10), TURNED_BELL), target="Bell", fast=True, quantities=asked
    )
    truth = [each.value(TURNED_BELL) for each in question(PAIR, target="Bell", quantities=asked).quantities]
    assert found["estimate"].values == pytest.approx(truth, abs=2e-4)


@pytest.mark.parametrize(
    ("state", "cut", "verdicts"),
    [
        (white(ghz(3), 0.1), None, (1, 1)),
        (white(ghz(3), 0.6), "0,2", (1, 0)),
        (np.kron(ghz(2), pure(np.ones(2))), [1], (1, 0)),
        (np.kron(ghz(2), pure(np.ones(2))), [1, 0], (0, 0)),
    ],
)
def test_verdicts(state, cut, verdicts):
    found = inregion.certify(
        noiseless(Pauli(3, 1000), state), target="GHZ", cut=cut, fast=True, credibility=0.9999
    )
    assert (found["entangled"], found["genuinely_entangled"]) == verdicts


def test_two_qutrits():
    found = inregion.certify(
        noiseless(Qutrits(10**6), white(QUTRIT_BELL, 0.1)), target="Bell", cut=1, fast=True
    )
    assert found["estimate"].sel(quantity=["fidelity", "negativity"]).values == pytest.approx(
        [0.9111, 0.8667], abs=1e-3
    )
    assert (found["entangled"], found.attrs["cut"]) == (1, "1")


def test_what_incomplete_counts_leave_open_has_no_details_or_verdict(data):
    five_bases = data.changed(counts=data.counts * np.isin(data.setting, [0, 1, 3, 4, 8]))
    asked = [
        "fidelity_up_to_phases",
        "chsh",
        "tangle",
        "entropy",
        coherence,
        {"f": lambda state: state[0, 1].real},
    ]
    with pytest.warns(UserWarning, match="incomplete"):
        found = inregion.certify(five_bases, target="Bell", quantities=asked)
    known = found["estimate"].dropna("quantity")["quantity"].values.tolist()
    assert known == ["fidelity", "fidelity_up_to_phases", "coherence"]
    assert "best_phases" in found and "chsh_settings" not in found and "entangled" not in found
