"""The examples of docs/formats.md."""

import re
import shlex

import numpy as np
import pytest
from count_files import projector, saved
from shared_files import ROOT

from inregion import load, load_series
from inregion.readers.operators.state import read_state

PAGE = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
COUNTS, GATES, TARGETS = re.split("\n## (?:Gates|Target states)\n", PAGE)
STATE = np.array([[0.8, 0.1 - 0.3j], [0.1 + 0.3j, 0.2]])
NOISY_HADAMARD = 0.8 * np.outer([1, 1, 1, -1], [1, 1, 1, -1]) / 4 + 0.2 * np.eye(4) / 4
KINDS = re.findall(r"^\| \[(.+?)\]\(#.+?\)[^|]* \| (`.+`) \|(?: `(.+)`)? \|$", PAGE, re.MULTILINE)


def blocks(text, languages):
    found = re.findall(rf"^```(?:{languages})\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found


def assert_describes_the_state(data):
    state = STATE if data.dimension == 2 else np.kron(STATE, STATE)
    state = state if data.space.kind == "state" else NOISY_HADAMARD
    means = data.probabilities(state) * data.shots
    if data.copies > 10:
        assert data.counts == pytest.approx(means, rel=1e-4)
    else:  # single shots
        assert data.copies == 2 and means[data.counts > 0].all()


def test_every_row_of_the_tables_of_examples_has_an_example_and_a_section():
    anchors = {
        re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall("#+ (.+)", PAGE)
    }
    assert set(re.findall(r"\]\(#(.+?)\)", PAGE)) <= anchors
    assert len(KINDS) == len(re.findall(r"^\| \[.*<br>`", PAGE, re.MULTILINE)) > 15


@pytest.mark.parametrize(("kind", "lines", "flags"), KINDS, ids=[kind for kind, _, _ in KINDS])
def test_the_tables_of_examples(tmp_path, kind, lines, flags):
    path, words = saved(tmp_path, lines.replace("<br>", "\n").replace("`", "")), shlex.split(flags)
    options = {words.pop(0)[2:]: True} if flags.startswith(("--process", "--lossy")) else {}
    options |= {
        flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)
    }
    for data in load_series(path, **options).values() if "by" in options else [load(path, **options)]:
        assert_describes_the_state(data)


@pytest.mark.parametrize("example", blocks(COUNTS, "csv|text|json"), ids=lambda example: example[:16])
def test_count_files(tmp_path, example):
    assert_describes_the_state(load(saved(tmp_path, example)))


@pytest.mark.parametrize("example", blocks(GATES, "csv|json"), ids=lambda example: example[:16])
def test_gates(tmp_path, example):
    assert_describes_the_state(load(saved(tmp_path, example), process=True))


def test_the_spellings_of_inputs():
    rows = re.findall(r"^\| [\w ]+ \| ((?:`\S+` \| ?){6})$", GATES, re.MULTILINE)
    assert len(rows) == 6
    for row in rows:
        data = load({name: {"H": 5} for name in re.findall("`(.+?)`", row)}, process=True)
        assert data.effects == pytest.approx(
            np.array([np.kron(projector(one).T, projector("H")) for one in "HVDARL"])
        )


@pytest.mark.parametrize("example", blocks(COUNTS + GATES, "python"), ids=lambda example: example[-30:])
def test_python(tmp_path, monkeypatch, example):
    monkeypatch.chdir(tmp_path)
    exec(example, names := {})
    assert_describes_the_state(names["data"])


@pytest.mark.parametrize("example", blocks(TARGETS, "csv|json"))
def test_targets(tmp_path, example):
    assert read_state(saved(tmp_path, example), 2) == pytest.approx(STATE)
