"""The command as a real process: imports, terminals, pipes and signals."""

import os
import pty
import signal
import subprocess
import sys
import termios
from pathlib import Path

import pytest

import inregion
from benchmarks.commands import ghz_file, series_file
from inregion.report.series import COLUMNS

COMMAND = [sys.executable, "-m", "inregion"]
FAST = ["certify", "counts.csv", "--out", "out", "--fast"]


def run(arguments, **environment):
    """The output, and the packages that were imported."""
    environment = os.environ | environment | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run(COMMAND + arguments, env=environment, capture_output=True, text=True, check=True)
    return done.stdout, {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


@pytest.mark.parametrize(
    ("arguments", "expected"), [("--version", inregion.__version__), ("certify --help", "--credibility C")]
)
def test_help_and_version_import_nothing_heavy(arguments, expected):
    out, imported = run(arguments.split())
    assert expected in out
    assert "argparse" in imported
    assert "numpy" not in imported


def test_fast_needs_no_numba_and_minds_neither_an_ascii_terminal_nor_a_notebooks_backend(counts):
    backend = "module://matplotlib_inline.backend_inline"
    out, imported = run([*FAST, "--target", "Bell"], PYTHONIOENCODING="ascii", MPLBACKEND=backend)
    assert "xarray" in imported
    assert "numba" not in imported
    assert "ln lambda" in out
    assert "\\" not in out


@pytest.mark.slow
def test_a_closed_pipe_is_quiet_and_loses_nothing(counts):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(COMMAND + FAST, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    assert Path("out/report.html").exists()


def interrupted(arguments, cue):
    """What the terminal shows when Ctrl-C follows the cue."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "certify", "--out", "out", *arguments],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        os.close(terminal)
        shown = b""
        while cue not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b" written" not in shown:
            shown += os.read(screen, 4096)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(screen)
    assert b"Traceback" not in shown
    return shown


def test_progress_goes_to_stderr_and_ctrl_c_ends_the_sampling(counts):
    assert b"nothing was written" in interrupted(["counts.csv", "--target-error", "1e-4"], b"Sampling")
    assert not Path("out").exists()


def test_ctrl_c_ends_the_gradient_sampler_and_keeps_an_earlier_result(counts):
    earlier = Path("out/region.nc")
    earlier.parent.mkdir()
    earlier.write_text("earlier")
    arguments = [ghz_file(counts.parent, 3, 100), "--cores", "2", "--target-error", "1e-4"]
    assert b"Warming up" in interrupted(arguments, b"Sampling")
    assert (list(earlier.parent.iterdir()), earlier.read_text()) == ([earlier], "earlier")


@pytest.mark.slow
def test_ctrl_c_keeps_the_finished_states_of_a_series(counts):
    Path("out").mkdir()
    Path("out/series.csv").write_text(",".join(COLUMNS))  # of an earlier series, which must not stay
    shown = interrupted([series_file(Path(), 40), "--by", "sample", "--fast", "--cores", "2"], b"1/40")
    finished = sorted(Path("out").iterdir())
    assert f"folders of {len(finished)} of 40 states".encode() in shown
    assert all("numbers to quote need" not in inregion.summarise(each / "region.nc") for each in finished)
    assert not list(Path("out").rglob("*.partial"))
