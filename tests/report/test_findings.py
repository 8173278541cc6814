"""The words for the cut, the verdicts, the stored settings and the sources of an error."""

import re

import numpy as np
import pytest
from pages import words
from shared_files import ROOT

import inregion
from benchmarks.coverage.designs import table_of
from benchmarks.coverage.states import ghz, white
from inregion.report.article import sentence
from inregion.report.facts import facts
from inregion.report.notes import all_notes
from inregion.report.page import page
from inregion.report.series import Series

EXAMPLES = ROOT / "examples"


def noiseless(state, **keywords):
    table, rates = table_of(0, state)
    return inregion.certify(table.assign(counts=np.round(2000 * rates)), fast=True, **keywords)


def both_views(result):
    html = page(result, dict.fromkeys(["size.png", "credibility.png", "residuals.png"], b""))
    return words(inregion.summarise(result)), words(html)


@pytest.fixture(scope="module")
def entangled():
    return noiseless(white(ghz(3), 0.1), target="GHZ", cut=[0, 2])


@pytest.fixture(scope="module")
def calibrated():
    data = inregion.load(EXAMPLES / "misread.csv", calibration=EXAMPLES / "calibration.csv")
    asked = {
        "S": "entropy",
        "f": lambda state: abs(state[0, 3]),
        "chsh": "chsh",
        "p": "fidelity_up_to_phases",
    }
    return inregion.certify(data, target="Bell", quantities=asked, observables={"tangle": "ZZ"}, fast=True)


def test_a_verdict_is_shown_or_not_shown_and_never_denied(entangled):
    for text in both_views(entangled):
        assert "Entanglement is shown" in text and "multipartite entanglement is shown" in text
        assert "The fidelity exceeds 0.5, which shows genuine" in text
        assert text.count("between qubits 0, 2 and qubit 1 (numbered from 0)") == 2
    mixed = noiseless(np.eye(8) / 8, target="GHZ")
    assert facts(mixed)["verdicts"]["entangled"] is facts(mixed)["verdicts"]["genuinely_entangled"] is False
    assert "entangle" not in sentence(facts(mixed))
    for text in both_views(mixed):
        assert text.count("does not rule it out") == 2
        assert "is shown" not in text and "separable" not in text


@pytest.mark.parametrize(
    ("dims", "cut", "said"),
    [
        ([3, 3], [0], "of 2 qutrits with .* between the two qutrits of"),
        ([2, 4], [1], "of a system of 2 × 4 levels with .* between the two subsystems of"),
        ([3, 2, 2], [1], "between subsystem 1 and the rest"),
    ],
)
def test_qudits_are_not_called_qubits(entangled, dims, cut, said):
    text = sentence(facts(entangled) | {"subsystems": dims, "cut": cut})
    assert re.search(said, text) and "qubit" not in text


def test_a_quantity_is_named_by_what_it_is_whatever_its_row_is_called(calibrated):
    text = sentence(facts(calibrated))
    for said in (
        "von Neumann entropy",
        "/√2 up to local phases of",
        "⟨tangle⟩ = ",
        ", f = 0.4",
        "For f, that level",
    ):
        assert said in text


def test_the_stored_phases_and_settings_are_printed(calibrated):
    for text in both_views(calibrated):
        phases = re.search(r"the phases (\S+) and (\S+) \(in radians\)", text).groups()
        assert np.array(phases, float) == pytest.approx(calibrated["best_phases"].values[:, 1], abs=1e-3)
        for name in calibrated["chsh_setting"].values:
            vector = np.array(re.search(rf" {name} = \((.*?)\)", text)[1].split(","), float)
            assert vector == pytest.approx(
                calibrated["chsh_settings"].sel(chsh_setting=name).values, abs=1e-3
            )


def test_the_calibrations_share_is_given_where_there_is_one(calibrated, entangled):
    row = calibrated.sel(quantity="fidelity")
    share = 1 - (row["error_shots"] / row["error"]).item() ** 2
    assert all(f"calibration is {share:.0%} for fidelity" in text for text in both_views(calibrated))
    assert "only more counts" not in " ".join(all_notes(facts(calibrated)))
    limited = facts(calibrated.assign(error_calibration=0.9 * calibrated["error"]))
    assert "only more counts for the calibration" in " ".join(all_notes(limited))
    series = Series("scan.csv", "x", {}, {"a": facts(calibrated), "b": limited})
    assert f"{share:.0%} to 81% for fidelity" in " ".join(series.notes())
    assert not any("calibration" in text for text in both_views(entangled))


def test_a_result_of_release_1_1_has_the_same_sentence():
    result = inregion.certify(EXAMPLES / "counts.csv", target="Bell", observables={"chsh": "ZZ"}, fast=True)
    earlier = result.drop_vars(
        ["quantity_phrase", "quantity_linear", "error_shots", "error_calibration", "entangled"]
    )
    earlier.attrs = {
        key: each for key, each in result.attrs.items() if key not in ("space", "letters", "cut")
    }
    assert (
        sentence(facts(result))
        == f"{sentence(facts(earlier))} The negativity shows that the state is entangled."
    )
    assert not any("Entanglement" in text for text in both_views(earlier))
