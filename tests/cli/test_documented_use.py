"""The example file, and the examples of docs/certify.md."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from shared_files import ROOT

PAGE = (ROOT / "docs" / "certify.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def test_the_script_reproduces_the_example_file(capsys):
    runpy.run_path("examples/simulate_counts.py")
    assert capsys.readouterr().out == Path("examples/counts.csv").read_text()


@pytest.mark.parametrize("line", re.findall(r"^inregion certify (.*)", PAGE, re.MULTILINE))
def test_commands(command, line):
    arguments = shlex.split(line, comments=True)
    status, _, err = command(*arguments)
    assert (status, err) == (0, "")
    assert Path(arguments[arguments.index("--out") + 1], "report.html").exists()


def test_python():
    (example,) = re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    exec(example, names := {})
    # The example's target is the state that its counts were simulated from.
    assert names["result"]["target_in_region"]
    assert names["lower"] < names["upper"] < 1


def test_every_flag_is_documented(command):
    flags = set(re.findall(r"--[a-z-]+", command("--help")[1])) - {"--help"}
    assert flags == set(re.findall(r"^\| `(--[a-z-]+)", PAGE, re.MULTILINE))
