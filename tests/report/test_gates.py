"""The report of a process."""

import json

import numpy as np
import pandas as pd
import pytest
from figure_checks import layout_faults
from pages import assert_self_contained, words

import inregion
from benchmarks.gates.channels import depolarised, flip, lopsided
from benchmarks.gates.designs import Bases, Lossy, Misread, Qutrit
from inregion.analysis.outcome_names import outcome_names
from inregion.report.facts import as_json, facts
from inregion.report.images import plot_style
from inregion.report.matrix_plots import process_panels
from inregion.report.page import page
from inregion.report.rounding import measured

pytestmark = pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")

MEASURED = ["ptm", "chi_real", "chi_imag", "residuals"]
OF_THE_GATE = ["ptm_gate", "ptm_difference", "chi_real_gate", "chi_imag_gate"]


def simulated(design, unitary):
    return design.experiment(np.random.default_rng(0), depolarised(unitary, 0.05))[1]


def both_views(result):
    return words(inregion.summarise(result)), words(page(result, {"residuals.png": b""}))


def test_the_fidelity_leads_with_its_definition_and_what_it_includes(tmp_path):
    result = inregion.certify(simulated(Bases(2, 4, 200), flip(2)), gate="CNOT")
    result.to_netcdf(stored := tmp_path / "region.nc")
    html = inregion.write_report(stored, tmp_path).read_text(encoding="utf-8")
    assert_self_contained(html, len(MEASURED + OF_THE_GATE))
    order = [
        f"process_fidelity {measured(result['estimate'][0].item(), result['error'][0].item())}",
        "CNOT with qubit 0, the leftmost, as control",
        "F = tr(J J_U)",
        "(dF + 1)/(d + 1)",
        "include the errors of state preparation and of readout",
        "Process tomography of 2 qubits",
        words(result.attrs["regions_left_out"]),
    ]
    for text in (words(inregion.summarise(stored)), words(html)):
        assert sorted(order, key=text.index) == order
        assert not any(
            each in text.lower() for each in ("density matrix", "ln λ", "post-selected on", "target σ")
        )
    assert (
        f"ZZ IZ {measured(*(result[f'ptm_{key}'].loc['ZZ', 'IZ'].item() for key in ('estimate', 'error')))} 1"
        in words(html)
    )

    found = json.loads(as_json(facts(result)), parse_constant=pytest.fail)
    assert list(found)[:2] == ["quantities", "process"]
    assert found["process"]["gate"] == result.attrs["target"] and found["process"]["includes_readout_errors"]
    assert found["ptm"]["error"] == result["ptm_error"].values.tolist()


def test_a_calibration_and_post_selection_are_named():
    for text in both_views(inregion.certify(simulated(Misread(1, 4, 500), flip(1)), gate="X")):
        assert "readout that the calibration misses" in text and "preparation and of readout" not in text
        assert "all six inputs of each qubit would test it" in text
    lossy = inregion.certify(simulated(Lossy(1, 500), flip(1)), gate="X")
    assert facts(lossy)["process"]["post_selected"]
    assert all(text.count("post-selected on detection") == 2 for text in both_views(lossy))


@pytest.mark.parametrize(
    ("design", "has_gate"),
    [
        (Bases(1, 6, 300), False),
        pytest.param(Qutrit(300), True, marks=pytest.mark.slow),
        pytest.param(Bases(2, 4, 100), True, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_plots_show_the_stored_matrices_and_no_state(design, has_gate):
    gate = lopsided(design.levels)
    result = inregion.certify(simulated(design, gate), gate=gate if has_gate else None)
    figures = inregion.plot(result)
    assert set(figures) == set(MEASURED + OF_THE_GATE * has_gate)
    stored = {"ptm": "ptm_ml", "chi_real": "chi_ml_real", "chi_imag": "chi_ml_imag"}
    stored |= {"ptm_gate": "ptm_target", "chi_imag_gate": "chi_target_imag"} if has_gate else {}
    for name, variable in stored.items():
        axes = figures[name].axes[0]
        assert np.array_equal(axes.images[0].get_array(), result[variable])
        assert [each.get_text() for each in axes.get_yticklabels()] == result["output"].values.tolist()
    with plot_style():
        assert [fault for each in figures.values() for fault in layout_faults(each)] == []


def test_incomplete_inputs_show_only_what_they_determine():
    result = inregion.certify(simulated(Bases(1, 4, 300), flip(1)), gate="X")
    result["ptm_estimate"].loc[:, "Y"] = np.nan
    result.attrs["dimensions_spanned"] = 13
    panels = process_panels(facts(result))
    assert not any(name.startswith("chi") for name in panels)
    assert np.isnan(panels["ptm"].args[0]).any(axis=0).tolist() == [False, False, True, False]


@pytest.mark.parametrize(
    ("inputs", "keywords", "name"),
    [
        (["0", "1", "+", "+i"], {}, "input |+i⟩, Y 1"),
        (["0", "1", "-", "-i"], {}, "input |−i⟩, Y 1"),
        ("HVDR", {}, "input R, Y 1"),
        ("HVDR", {"circular": "minus"}, "input R, Y 1"),
    ],
)
def test_the_worst_outcome_is_named_by_input_basis_and_outcome(inputs, keywords, name):
    rows = [(given, basis, bit, 100) for given in inputs for basis in "XYZ" for bit in "01"]
    table = pd.DataFrame(rows, columns=["input", "basis", "outcome", "count"])
    table.loc[21, "count"] = 900
    data = inregion.load(table, process=True, **keywords)
    assert outcome_names(data, np.full(24, 100.0))["worst_name"].values[0] == name


def test_outcomes_without_letters_are_numbered():
    data = simulated(Qutrit(300), lopsided(3))
    names = outcome_names(data, data.counts + 500 * (np.arange(144) == 4 * 12 + 2 * 3 + 1))
    assert names["worst_name"].values[0] == "input 5, setting 3 no. 2"
