"""The whole command against release 1.0.0: GHZ with 5% noise, in Pauli bases."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.commands import certified, compile_kernels, ghz_file, log_lambda_crit
from benchmarks.tools import header, release, row
from inregion.regions.lookup import CAPACITIES, estimate_from

# Qubits, shots in a basis, and flags. The last job takes 1.0.0 half an hour even so.
JOBS = ((4, 500, ()), (4, 100, ()), (5, 500, ("--fast",)), (5, 100, ("--fast",)), (5, 100, ()))


def run() -> None:
    header("job", "CPU s, 1.0.0", "now", "ratio", "log λ_crit, 1.0.0", "now", "C differs by", "capacities, %")
    with release() as old, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_kernels(folder, 2, old)
        compile_kernels(folder, 4)
        for qubits, shots, flags in JOBS:
            path = ghz_file(folder, qubits, shots)
            now, then = certified(path, *flags), certified(path, *flags, tree=old)
            drops = -then.result["log_lambda"].values
            credibility, _ = estimate_from(
                now.result, lambda curves, at=drops: np.array([curves.at(t)[2] for t in at])
            )
            ratios = [now.result[f"region_{each}"] / then.result[f"region_{each}"] for each in CAPACITIES]
            row(
                " ".join([f"{qubits} qubits, {shots} shots", *flags]),
                f"{then.cpu_seconds:,.1f}",
                f"{now.cpu_seconds:.1f}",
                then.cpu_seconds / now.cpu_seconds,
                log_lambda_crit(then.result),
                log_lambda_crit(now.result),
                f"{np.abs(credibility - then.result['credibility'].values).max():.4f}",
                "" if "--fast" in flags else f"{100 * np.abs(np.subtract(ratios, 1)).max():.1f}",
            )
