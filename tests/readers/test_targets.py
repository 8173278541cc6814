"""Named targets, and whether a target lies in the region."""

from pathlib import Path

import numpy as np
import pytest
from count_files import projector

from inregion import InputError, certify, load
from inregion.data.model import projectors
from inregion.readers.operators.targets import find_target
from inregion.spaces.space import Space

QUBIT = load(([projector(name) for name in "HVDARL"], [80, 20, 60, 40, 80, 20], [0, 0, 1, 1, 2, 2]))
ML_STATE = np.array([[0.8, 0.1 - 0.3j], [0.1 + 0.3j, 0.2]])


@pytest.mark.parametrize(
    ("given", "ket"),
    [
        ("Bell", [1, 0, 0, 1]),
        ("phi-", [1, 0, 0, -1]),
        ("Ψ+", [0, 1, 1, 0]),
        ("PSI-", [0, 1, -1, 0]),
        ("ghz", [1, 0, 0, 0, 0, 0, 0, 1]),
        ("W", [0, 1, 1, 0, 1, 0, 0, 0]),
        ("01", [0, 1, 0, 0]),
        ("VA", [0, 0, 1, -1]),
        ([3, 4j, 0], [3, 4j, 0]),
        (projectors([1, 2j]), [1, 2j]),
    ],
)
def test_pure_targets(given, ket):
    assert find_target(given, Space.of_dimension(len(ket))).state == pytest.approx(
        projectors(ket) / np.vdot(ket, ket)
    )


@pytest.mark.parametrize(
    ("given", "dims", "amplitudes"),
    [
        ("HH+iVV", (2, 2), {0: 1, 3: 1j}),
        ("0.8*00-0.6i*11", (2, 2), {0: 0.8, 3: -0.6j}),
        ("0.8hv − 0.6j vh", (2, 2), {1: 0.8, 2: -0.6j}),
        ("(|01⟩ − |10⟩)/√2", (2, 2), {1: 1, 2: -1}),
        ("-1/sqrt(2)*(00+exp(-i*pi/10)*11)", (2, 2), {0: 1, 3: np.exp(-0.1j * np.pi)}),
        ("10*10+(1+2i)11+1e-1*01", (2, 2), {2: 10, 3: 1 + 2j, 1: 0.1}),
        ("HH+DA", (2, 2), {0: 1.5, 1: -0.5, 2: 0.5, 3: -0.5}),
        ("|+0> + 11|-1>", (2, 2), {0: 1, 2: 1, 1: 11, 3: -11}),
        ("0+i1", (2,), {0: 1, 1: 1j}),
        ("00+11+22", (3, 3), {0: 1, 4: 1, 8: 1}),
        ("10", (3, 3), {3: 1}),
        ("12-01", (2, 3), {5: 1, 1: -1}),
        ("|0,11>+|1,0>", (2, 12), {11: 1, 12: 1}),
        ("Bell", (4, 4), {0: 1, 5: 1, 10: 1, 15: 1}),
        ("ghz", (3, 3, 3), {0: 1, 13: 1, 26: 1}),
    ],
)
def test_kets_and_qudits(given, dims, amplitudes):
    ket = np.zeros(np.prod(dims), complex)
    ket[list(amplitudes)] = list(amplitudes.values())
    assert find_target(given, Space(dims)).state == pytest.approx(projectors(ket) / np.vdot(ket, ket))


@pytest.mark.parametrize(
    ("given", "dims", "fault"),
    [
        ("000+111", (2, 2), "no label that fits 2 qubits"),
        ("0.800+0.6*11", (2, 2), "no label"),
        ("00*0.8+11", (2, 2), "no label"),
        ("HHH+VVV", (2, 2), "'HHH' does not fit 2 qubits"),
        ("00+22", (2, 2), "'2' is no level"),
        ("HH+VV", (3, 3), "use a number from 0 to 2"),
        ("RL+LR", (2, 2), "disagree on the sign of R and L"),
        ("00-00", (2, 2), "all zero"),
        ("1/0*00+11", (2, 2), "not finite"),
        ("HH*VV", (2, 2), "where a number belongs"),
        ("(00+11", (2, 2), "never closed"),
        ("00+11)", (2, 2), "never opened"),
        ("00+", (2, 2), "missing at the end"),
        ("(" * 2000 + "00", (2, 2), "nested too deeply"),
        ("|00>+print(1)|11>", (2, 2), "has no meaning in a ket"),
        ("Bell", (2, 3), "two subsystems of one size"),
        ("Bell", (3, 3, 3), "two subsystems of one size"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_kets(given, dims, fault):
    with pytest.raises(InputError, match=fault):
        find_target(given, Space(dims))


def test_a_file_wins_over_a_ket(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("0+1").write_text("1 0")
    assert find_target("0+1", Space((2,))).state[0, 0] == 1


def test_a_name_wins_over_a_file_unless_it_is_a_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mixed").write_text("1 0 0")
    assert find_target("mixed", Space.of_dimension(3)).state == pytest.approx(np.eye(3) / 3)
    assert (
        find_target("./mixed", Space.of_dimension(3)).state[0, 0]
        == find_target(Path("mixed"), Space.of_dimension(3)).state[0, 0]
        == 1
    )


@pytest.mark.parametrize(
    ("given", "dimension", "fault"),
    [
        ("Bell", 8, "has dimension 4, but the counts have dimension 8"),
        ("GHZ", 2, "has dimension 4"),
        ("W", 6, "counts have dimension 6"),
        ("HHH", 4, "has dimension 8"),
        ("Bel", 4, "neither a file nor a name; the names are Bell"),
        ("", 4, "neither a file nor a name"),
        ([1, 0, 0], 2, "give 2 amplitudes"),
        ([0, 0], 2, "the state is zero"),
        ([[1, 0], [0, -1]], 2, "negative eigenvalue"),
        ([1, np.nan], 2, "finite"),
    ],
)
def test_bad_targets(given, dimension, fault):
    with pytest.raises(InputError, match=fault):
        find_target(given, Space.of_dimension(dimension))


@pytest.mark.parametrize(("shrinking", "inside"), [(1, (1, 1)), (0.85, (1, 1)), (0.3, (0, 0))])
def test_verdict_follows_the_likelihood_ratio(shrinking, inside):
    target = shrinking * ML_STATE + (1 - shrinking) * np.eye(2) / 2
    result = certify(QUBIT, target=target, fast=True)
    ratio = QUBIT.counts @ np.log(QUBIT.probabilities(target) / QUBIT.probabilities(ML_STATE))
    assert result["target_log_lambda"].item() == pytest.approx(ratio, abs=1e-5)
    assert (result["target_in_region"], result["target_in_plausible_region"]) == inside


def test_the_target_enters_the_region_at_its_own_credibility():
    target = 0.85 * ML_STATE + 0.15 * np.eye(2) / 2
    edge = certify(QUBIT, target=target, fast=True)["target_credibility"].item()
    assert certify(QUBIT, target=target, fast=True, credibility=edge + 0.01)["target_in_region"]
    assert not certify(QUBIT, target=target, fast=True, credibility=edge - 0.01)["target_in_region"]


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_one_forbidden_count_puts_the_target_outside(method):
    def result(stray):
        data = (QUBIT.effects, [100, stray, 50, 50, 50, 50], QUBIT.setting)
        return certify(data, target="H", method=method, target_error=0.1, levels=24)

    assert result(0)["target_in_region"]
    forbidding = result(1)
    assert forbidding["target_log_lambda"] == -np.inf
    assert not forbidding["target_in_region"]
    assert not forbidding["target_in_plausible_region"]
