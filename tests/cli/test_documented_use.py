"""The example files, and the examples of docs/certify.md and docs/planning.md."""

import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
import xarray as xr
from agreement import LIMIT
from shared_files import ROOT

import inregion
from inregion.cli.main import main

WHOLE, PLANNING = (
    (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8") for name in ("certify", "planning")
)
(ARTICLE,) = re.findall(r"^## An article.*?(?=^## )", WHOLE, re.MULTILINE | re.DOTALL)
PAGE = WHOLE.replace(ARTICLE, "")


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


@pytest.mark.slow
def test_python():
    (example,) = re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
    exec(example, names := {})
    # The example's target is the state that its counts were simulated from.
    assert names["result"]["target_in_region"]
    assert names["lower"] < names["upper"] < 1


def test_every_flag_is_documented(command):
    flags = set(re.findall(r"--[a-z-]+", command("--help")[1])) - {"--help"}
    assert flags == set(re.findall(r"^\| `(--[a-z-]+)", PAGE, re.MULTILINE))


def follow(text, capsys):
    """Runs the blocks in turn, and returns the other programs that they name.

    Simulated digits differ between processors, so a printed block must match in all but those.
    """

    def without_digits(printed):
        return re.sub(r"\s+", " ", re.sub(r"-?\d+", "0", printed)).strip()

    others, out = [], ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(block, {})
        elif language == "latex":
            Path("article.tex").write_text(block)
        elif language == "text":
            assert without_digits(block) in without_digits(out)
        elif language == "bash" and block.startswith("inregion"):
            assert main(shlex.split(block)[1:]) == 0
            out = capsys.readouterr().out
        elif language == "bash":
            others.append(shlex.split(block))
    return others


@pytest.mark.slow
def test_an_article_from_the_plan_to_the_pdf(capsys):
    (typesetting,) = follow(ARTICLE, capsys)
    assert xr.load_dataset("after/region.nc")["error"].loc["fidelity"].item() == pytest.approx(0.002, rel=0.2)
    found = inregion.compare("before.csv", "after.csv", target="Bell").sel(quantity="fidelity")
    assert abs(found["estimate"] - 0.0096) < LIMIT * found["error"]
    if not shutil.which(typesetting[0]):
        pytest.skip("all ran but the last step, which needs pdflatex")
    subprocess.run(typesetting, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    assert Path("article.pdf").stat().st_size > Path("after/plots/city.pdf").stat().st_size / 2


def test_the_page_on_planning(capsys):
    assert not follow(PLANNING, capsys)


@pytest.mark.parametrize("name", ["compare", "plan"])
def test_every_flag_of_the_other_commands_is_documented(capsys, name):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
    assert flags <= set(re.findall(r"^\| `(--[a-z-]+)", PAGE + PLANNING, re.MULTILINE))
