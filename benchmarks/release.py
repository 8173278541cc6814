"""Against the last release, on the same counts: a GHZ state with 5% noise, unless the job says otherwise."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.commands import certified, dense_file, ghz_file, series_file
from benchmarks.tools import ROOT, header, release, row

SHOTS, MEMBERS = 200, 200
DATA_SETS = {
    2: 40,
    4: 20,
    8: 1,
}  # by the number of qubits; the time of the test of fit varies with the counts
# It uses public names alone, which every release has.
FAST = """
import sys, time, warnings
import inregion
warnings.simplefilter("ignore")
inregion.certify({"X": {"0": 9}, "Y": {"0": 5, "1": 4}, "Z": {"0": 4, "1": 5}}, fast=True)
seconds = 0
for path in sys.argv[1:]:
    data, started = inregion.load(path), time.process_time()
    inregion.certify(data, target="GHZ", fast=True)
    seconds += time.process_time() - started
print(seconds / len(sys.argv[1:]))
"""


def run() -> None:
    for section in (fast, commands):
        print(f"\n{section.__doc__}\n")
        section()


def fast() -> None:
    """Mean CPU seconds of certify(fast=True), once imported. Target: a ratio of at most 1.5."""
    header("qubits", "data sets", "last release", "now", "ratio")
    with release() as old, tempfile.TemporaryDirectory() as folder:
        for qubits, sets in DATA_SETS.items():
            paths = [ghz_file(Path(folder), qubits, SHOTS, seed) for seed in range(sets)]
            then, now = (_fast_seconds(tree, paths) for tree in (old, ROOT))
            row(qubits, sets, then, now, now / then)


def commands(jobs: tuple[str, ...] = ("series", "dense")) -> None:
    """The whole command with --fast, on two cores. Targets: wall ratios of 1/3, in 500 MB, and of 1/4."""
    header(
        "job", "wall s, last release", "now", "ratio", "CPU s, last release", "now", "MB, last release", "now"
    )
    with release() as old, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        known = {
            "series": (
                f"a series of {MEMBERS} two-qubit states",
                series_file(folder, MEMBERS),
                "--by=sample",
            ),
            "dense": ("D = 32, 10,560 dense effects", dense_file(folder)),
        }
        for title, path, *flags in map(known.__getitem__, jobs):
            now, then = (certified(path, *flags, "--fast", tree=tree) for tree in (ROOT, old))
            costs = (
                f"{each:.0f}" for each in (then.cpu_seconds, now.cpu_seconds, then.megabytes, now.megabytes)
            )
            row(title, then.seconds, now.seconds, now.seconds / then.seconds, *costs)


def _fast_seconds(tree: Path, paths: list[Path]) -> float:
    environment = os.environ | {"PYTHONPATH": str(tree / "src")}
    return float(subprocess.check_output([sys.executable, "-c", FAST, *paths], env=environment))
