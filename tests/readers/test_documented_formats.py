"""The examples of docs/formats.md."""

import re

import numpy as np
import pytest
from count_files import saved
from shared_files import ROOT

from inregion import load
from inregion.readers.state import read_state

PAGE = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
COUNTS, TARGETS = PAGE.split("\n## Target states\n")
STATE = np.array([[0.8, 0.1 - 0.3j], [0.1 + 0.3j, 0.2]])


def blocks(text, languages):
    found = re.findall(rf"^```(?:{languages})\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found


def assert_describes_the_state(data):
    means = data.probabilities(STATE) * data.setting_sums(data.counts)[data.setting]
    assert data.counts == pytest.approx(means)


@pytest.mark.parametrize("example", blocks(COUNTS, "csv|text|json"), ids=lambda example: example[:16])
def test_count_files(tmp_path, example):
    assert_describes_the_state(load(saved(tmp_path, example)))


@pytest.mark.parametrize("example", blocks(COUNTS, "python"), ids=lambda example: example[-30:])
def test_python(tmp_path, monkeypatch, example):
    monkeypatch.chdir(tmp_path)
    exec(example, names := {})
    assert_describes_the_state(names["data"])


@pytest.mark.parametrize("example", blocks(TARGETS, "csv|json"))
def test_targets(tmp_path, example):
    assert read_state(saved(tmp_path, example), 2) == pytest.approx(STATE)
