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


def test_fast_needs_no_numba_and_fits_an_ascii_terminal(counts):
    out, imported = run([*FAST, "--target", "Bell"], PYTHONIOENCODING="ascii")
    assert "xarray" in imported
    assert "numba" not in imported
    assert "ln lambda" in out
    assert "\\" not in out


def test_a_closed_pipe_is_quiet_and_loses_nothing(counts):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(COMMAND + FAST, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    assert Path("out/report.html").exists()


def test_progress_goes_to_stderr_and_ctrl_c_ends_the_sampling(counts):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "certify", "counts.csv", "--out", "out", "--json", "--target-error", "1e-4"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Sampling" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"nothing was written" not in shown:
            shown += os.read(screen, 4096)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(screen)
    assert b"Traceback" not in shown
    assert not Path("out").exists()
