"""The sentence for an article, the verdict on the fit, the hints and the names of outcomes."""

import numpy as np
import pytest
from pages import words
from shared_files import ROOT

import inregion
from benchmarks.coverage import wording
from benchmarks.coverage.designs import Accidentals, InRounds, table_of
from benchmarks.coverage.states import ghz, lopsided, pure, white
from inregion.analysis.outcome_names import outcome_names
from inregion.report.article import sentence
from inregion.report.facts import facts
from inregion.report.page import page
from inregion.report.rounding import rounded

pytestmark = pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")

STATE = white(ghz(2), 0.3)


def noiseless(each, state, rate=10_000):
    table, rates = table_of(each, state)
    return table.assign(counts=np.round(rate * rates))


def said(source, target=None, **keywords):
    return sentence(facts(inregion.certify(inregion.load(source, **keywords), target=target, fast=True)))


@pytest.mark.parametrize("case", wording.CASES)
def test_the_summary_names_the_cause(case):
    assert wording.says(case, np.random.default_rng(0))


def test_a_misfit_that_the_other_bit_order_does_not_mend_gets_no_hint():
    table = noiseless(0, STATE)
    table.loc[0, "counts"] *= 2
    warnings = inregion.certify(table, fast=True).attrs["warnings"]
    assert "No state explains" in warnings and "bit" not in warnings


def test_the_hint_leads_back_from_the_right_bit_order():
    data = inregion.load(noiseless(0, white(lopsided(3), 0.1)), bit_order="right")
    assert "(--bit-order left)" in inregion.certify(data, fast=True).attrs["warnings"]


def test_a_design_with_nothing_to_spare_is_untested_and_never_green():
    result = inregion.certify(noiseless(4, STATE), fast=True)
    earlier = result.drop_vars("fit_degrees_of_freedom")  # as release 1.1.0 stored it
    for each in (result, earlier):
        html = page(each, dict.fromkeys(["size.png", "credibility.png", "residuals.png"], b""))
        assert 'class="good"' not in html
        for text in (words(html), words(inregion.summarise(each))):
            assert "The fit is untested" in text and "all 36 projectors would test it" in text
            assert "which this measurement cannot test" in text
            assert "not rejected" not in text and "p =" not in text


def test_an_estimate_at_its_limit_is_quoted_as_a_bound():
    result = inregion.certify(noiseless(0, ghz(2)), target="Bell", fast=True).sel(quantity=["fidelity"])
    bound = rounded(result["lower"].item(), result["error"].item())
    assert f"/√2 of at least {bound}; brackets and bounds give 95%" in sentence(facts(result))
    assert "a concurrence of at most 0.0" in said(noiseless(0, white(pure(np.eye(4)[0]), 0.2)))


def test_the_sentence_names_every_correction():
    rng = np.random.default_rng(1)
    assert "corrected for" not in said(noiseless(0, STATE))
    assert "corrected for a counted background," in said(Accidentals(6, 200).counts(rng, STATE))
    assert "corrected for a background," in said(Accidentals(6, 200, counted=False).counts(rng, STATE))
    calibrated = said(ROOT / "examples/misread.csv", calibration=ROOT / "examples/calibration.csv")
    assert "corrected for readout errors" in calibrated
    assert "widened by a scale factor of" in said(InRounds(4, 4, 0.1).counts(rng, STATE))


def test_the_sentence_names_the_subsystem_and_the_cut():
    four = noiseless(0, white(ghz(4), 0.3), 100)
    text = said(four, qubits=[3, 0, 1])
    assert "of qubits 3, 0 and 1 (numbered from 0, the others traced out)" in text
    assert "a negativity between qubit 3 and the rest" in text
    assert "a negativity between the first qubit and the rest" in said(noiseless(0, white(ghz(3), 0.3)))


@pytest.mark.parametrize(
    ("each", "keywords", "name"),
    [(0, {}, "XY 11"), (6, {}, "VV"), (4, {}, "VR"), (4, {"circular": "minus"}, "VR")],
)
def test_the_worst_outcome_is_named_as_in_the_file(each, keywords, name):
    table = noiseless(each, STATE)
    data = inregion.load(table, **keywords)
    names = outcome_names(data, data.counts + 500 * (np.arange(len(table)) == 7))
    assert names["worst_name"].values[0] == name
    assert names["outcome_name"].values.tolist() == table.iloc[:, -2].tolist()
