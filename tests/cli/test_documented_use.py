"""The example files, and the examples of docs/certify.md."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from shared_files import ROOT

import inregion

PAGE = (ROOT / "docs" / "certify.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("script", "name"), [("counts", "counts"), ("series", "delays"), ("gate", "gate")])
def test_the_scripts_print_the_example_files(capsys, script, name):
    runpy.run_path(f"examples/simulate_{script}.py")
    assert capsys.readouterr().out == Path(f"examples/{name}.csv").read_text()


def test_the_script_writes_the_readout_example():
    names = ("examples/misread.csv", "examples/calibration.csv")
    for name in names:
        Path(name).unlink()
    runpy.run_path("examples/simulate_readout.py")
    assert all(Path(name).read_text() == (ROOT / name).read_text() for name in names)


def test_the_calibration_restores_the_examples_true_fidelity():
    def holds(**keywords):
        result = inregion.certify(inregion.load("examples/misread.csv", **keywords), target="Bell", fast=True)
        return result["lower"].loc["fidelity"] < 0.97 < result["upper"].loc["fidelity"]

    assert holds(calibration="examples/calibration.csv")
    assert not holds()


@pytest.mark.slow
@pytest.mark.parametrize("line", re.findall(r"^inregion certify (.*)", PAGE, re.MULTILINE))
def test_commands(command, line):
    arguments = shlex.split(line, comments=True)
    status, out, err = command(*arguments)
    assert (status, err) == (0, "")
    assert Path(arguments[arguments.index("--out") + 1], "report.html").exists()
    printed = re.search(rf"{re.escape(line)}\n```\n\n[^`]*```text\n(.*?)```", PAGE, re.DOTALL)
    assert not printed or printed[1] in out


def test_python():
    (example,) = re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    exec(example, names := {})
    # The example's target is the state that its counts were simulated from.
    assert names["result"]["target_in_region"]
    assert names["lower"] < names["upper"] < 1


def test_every_flag_is_documented(command):
    flags = set(re.findall(r"--[a-z-]+", command("--help")[1])) - {"--help"}
    assert flags == set(re.findall(r"^\| `(--[a-z-]+)", PAGE, re.MULTILINE))
