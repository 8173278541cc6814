"""The examples of docs/quantities.md."""

import re
import shlex

import pytest
from shared_files import ROOT

from inregion.cli.main import main
from inregion.quantities.catalogue import CATALOGUE
from inregion.readers.operators.targets import find_target
from inregion.spaces.space import Space

PAGE = (ROOT / "docs" / "quantities.md").read_text(encoding="utf-8")


def block(language):
    (found,) = re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    return found


def test_every_quantity_of_a_state_is_listed():
    listed = re.findall(r"^\| `(\w+)`", PAGE.partition("Other software")[0], re.MULTILINE)
    assert listed == [name for name, kind in CATALOGUE.items() if kind.applies_to(Space((2, 2)))]


def test_the_kets_are_read():
    rows = re.findall(r"^\| `([^`]+)`.*? \| ([\d,]+) \|", PAGE, re.MULTILINE)
    assert len(rows) == 6
    for text, dims in rows:
        state = find_target(text.replace("\\", ""), Space(tuple(map(int, dims.split(","))))).state
        assert 0.3 < state.diagonal().real.max() < 0.7


@pytest.mark.slow
def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    assert main(shlex.split(block("bash"))[1:]) == 0
    assert block("text") in capsys.readouterr().out


@pytest.mark.slow
def test_the_check_of_a_users_function(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(block("python"), names := {})
    assert sum(names["held"]) >= 33
    assert names["found"]["upper"] - names["found"]["lower"] < 0.5
