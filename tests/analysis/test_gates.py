import re
import shlex
import shutil

import numpy as np
import pytest
import xarray as xr
from agreement import agrees
from shared_files import ROOT, SHARED, needs_shared

import inregion
from benchmarks.gates.channels import GATES, depolarised, flip, lopsided
from benchmarks.gates.designs import Bases, Lossy, Qutrit
from benchmarks.gates.peers import on_aer, result_of
from inregion import InputError, certify
from inregion.analysis.process_matrices import _scored
from inregion.cli.main import main
from inregion.data.stored import data_from_dataset, data_to_dataset
from inregion.error_bars.linear import LinearEstimator
from inregion.spaces.process import ChannelSpace
from inregion.storage.variables import complex_values

pytestmark = pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")
EXAMPLES = ROOT / "examples"


def simulated(design, gate=None):
    rng = np.random.default_rng(0)
    return design.experiment(rng, gate or GATES["drawn afresh"](design.levels, rng))


@pytest.mark.parametrize(
    "design", [Bases(1, 4, 2000), Bases(2, 6, 500), Qutrit(1000), Lossy(1, 5000)], ids=str
)
def test_a_gate_gets_its_fidelity_and_its_matrices_but_no_regions(design):
    gate, data = simulated(design, depolarised(lopsided(design.levels), 0.1))
    result, space = certify(data, gate=gate.unitary), data.space
    names = ["process_fidelity", "average_fidelity"][: 2 - isinstance(design, Lossy)]
    assert result["quantity"].values.tolist() == names
    assert agrees(result["estimate"][0], np.vdot(gate.ideal, gate.choi).real, result["error"][0])
    truth, errors = space.transfer_matrix(gate.choi), result["ptm_error"].values + 1e-9
    assert agrees(result["ptm_estimate"].values, truth, errors)
    assert not agrees(result["ptm_estimate"].values.T, truth, errors)
    assert np.allclose(result["ptm_target"], space.transfer_matrix(gate.ideal))
    assert np.abs(complex_values(result, "chi_ml") - space.chi(gate.choi)).max() < 0.05
    assert "for a process" in result.attrs["regions_left_out"] and "credibility" not in result


def test_without_a_gate_it_gives_what_needs_none():
    _, data = simulated(Bases(1, 4, 500))
    assert certify(data)["quantity"].values.tolist() == ["nearest_unitary_fidelity", "unitarity"]


def test_one_scoring_step_gives_the_whole_transfer_matrix():
    _, data = simulated(Bases(2, 4, 500))
    result = certify(data, gate="CZ")
    whole = data.space.transfer_matrix(_scored(LinearEstimator(data, complex_values(result, "rho_ml"))))
    assert np.allclose(whole, result["ptm_estimate"], atol=1e-4)


def test_stored_counts_keep_their_space():
    _, data = simulated(Bases(2, 4, 10))
    data = data.changed(space=ChannelSpace.on([2, 2], numbered_from_right=True), letters=("H", "V"))
    again = data_from_dataset(data_to_dataset(data))
    assert (again.space, again.letters) == (data.space, data.letters)


@pytest.mark.parametrize(
    ("done", "named", "words"),
    [
        (np.eye(4)[[0, 3, 2, 1]], flip(2), "reverse order"),
        (lopsided(4).conj(), lopsided(4), "complex conjugate"),
        (np.diag([1, 1j, -1, -1j]) @ flip(2), flip(2), "process_fidelity_up_to_phases"),
        (flip(2), flip(2), ""),
    ],
)
def test_another_convention_is_pointed_out(done, named, words):
    _, data = simulated(Bases(2, 4, 200), depolarised(done, 0.1))
    hints = certify(data, gate=named).attrs["hints"].splitlines()
    assert [words in each for each in hints] == [True] * bool(words)


def test_too_few_inputs_give_what_they_determine_or_a_refusal():
    _, data = simulated(Bases(1, 3, 500))
    with pytest.raises(InputError, match="span 13 of 16 dimensions, and do not determine process_fidelity"):
        certify(data, gate="X")
    with pytest.raises(InputError, match="do not determine nearest_unitary_fidelity or unitarity"):
        certify(data)


def test_only_the_settings_that_a_gate_needs_give_its_fidelity():
    gate, data = simulated(Bases(1, 6, 2000), depolarised(flip(1), 0.1))
    along_the_input = np.isin(
        data.setting, [3 * given + basis for given, basis in enumerate([2, 2, 0, 1, 0, 1])]
    )
    result = certify(data.changed(counts=data.counts * along_the_input), gate="X")
    assert agrees(result["estimate"][0], np.vdot(gate.ideal, gate.choi).real, result["error"][0])
    assert (
        np.isnan(result["ptm_estimate"].sel(output="X", input="Z"))
        and "incomplete" in result.attrs["warnings"]
    )


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"target": "Bell"}, "target belongs to a state"),
        ({"observables": "ZZ"}, "observables belong to a state"),
        ({"quantities": ["purity"]}, "purity"),
        ({"quantities": ["diamond_distance"]}, "--gate"),
        ({"gate": "X", "samples": 5}, "samples come with the regions"),
    ],
)
def test_what_belongs_to_a_state_is_refused(keywords, words):
    with pytest.raises(InputError, match=words):
        certify(simulated(Bases(1, 4, 50))[1], **keywords)


def test_a_state_takes_no_gate():
    with pytest.raises(InputError, match="gate belongs to a process"):
        certify(inregion.load(EXAMPLES / "counts.csv"), gate="CZ")
    with pytest.raises(InputError, match="input"):
        certify(EXAMPLES / "counts.csv", gate="CZ")


@needs_shared
@pytest.mark.parametrize(("run", "fidelity"), [("132645", 0.9549), ("134353", 0.9476), ("134644", 0.9569)])
def test_real_runs_give_their_known_fidelities(run, fidelity):
    found = certify(SHARED / "gates" / f"x_20250703_{run}.json", gate="X").isel(quantity=0)
    assert (found["estimate"], found["error"]) == pytest.approx((fidelity, 0.0028), abs=6e-5)


@pytest.mark.slow
def test_the_manual_runs_and_a_stored_gate_opens_again(tmp_path, monkeypatch, capsys):
    manual = (ROOT / "docs" / "gates.md").read_text(encoding="utf-8")
    blocks = {
        kind: re.findall(rf"```{kind}\n(.*?)```", manual, re.DOTALL) for kind in ("bash", "text", "python")
    }
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert [main(shlex.split(line)[1:]) for line in blocks["bash"]] == [0, 0]
    printed, result = capsys.readouterr().out, certify("examples/gate.csv", gate="CZ")
    assert blocks["text"][0] in printed and printed.startswith(inregion.summarise("cz/region.nc"))
    xr.testing.assert_identical(xr.load_dataset("cz/region.nc"), result)
    exec(blocks["python"][0], names := {})
    assert names["result"]["estimate"][0] == result["estimate"][0]


@pytest.mark.slow
def test_on_aer_the_choi_state_is_the_true_one_and_that_of_qiskit():
    pytest.importorskip("qiskit_aer")
    gate, experiment = on_aer(4000, seed=1)
    result = certify(experiment, gate=gate.unitary)
    space, errors = ChannelSpace.on([2, 2]), result["ptm_error"].values + 1e-9
    assert agrees(result["ptm_estimate"].values, space.transfer_matrix(gate.choi), errors)
    ours, theirs = complex_values(result, "rho_ml"), result_of(experiment, "state").data / 4
    assert np.abs(ours - theirs).max() < 0.02 < np.abs(ours.conj() - theirs).max()
