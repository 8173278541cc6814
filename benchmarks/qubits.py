"""The whole command from two to eight qubits: GHZ with 5% noise, 200 shots a Pauli basis, two cores."""

import tempfile
from pathlib import Path

import numpy as np

import inregion
from benchmarks.cases import ghz_case
from benchmarks.commands import NOISE, certified, compile_kernels, ghz_file, log_lambda_crit
from benchmarks.tools import header, row, timed

SHOTS, REPEATS = 200, 9


def run() -> None:
    header(
        "qubits", "outcomes", "sampler", "wall s", "CPU s", "peak MB", "report, MB", "log λ_crit", "converged"
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_kernels(folder, 2)
        compile_kernels(folder, 4)
        for qubits in range(2, 9):
            found = certified(ghz_file(folder, qubits, SHOTS))
            attrs = found.result.attrs
            costs = (f"{found.seconds:.1f}", f"{found.cpu_seconds:.1f}", f"{found.megabytes:.0f}")
            verdict = "" if "regions_left_out" in attrs else "yes" if attrs["converged"] else "no"
            regions = (log_lambda_crit(found.result), verdict)
            row(qubits, f"{attrs['outcomes']:,}", attrs["sampler"], *costs, found.report_megabytes, *regions)
    print()
    header("qubits", "median CPU s of certify(fast=True), once imported")
    for qubits in (2, 3, 4):
        data = ghz_case(qubits, SHOTS, NOISE)
        runs = [
            timed(lambda each: inregion.certify(each, target="GHZ", fast=True), data) for _ in range(REPEATS)
        ]
        row(qubits, float(np.median([seconds for _, seconds in runs])))
