"""The whole command against release 1.0.0: GHZ with 5% noise, 500 shots a Pauli basis."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.commands import certified, compile_kernels, ghz_file, log_lambda_crit
from benchmarks.tools import header, release, row
from inregion.certification.lookup import CAPACITIES, estimate_from

JOBS = ((4, ()), (5, ("--fast",)), (5, ()))
PATIENCE = 30  # 1.0.0 is stopped after this many times our CPU time: it takes half an hour at five qubits


def run() -> None:
    header("job", "CPU s, 1.0.0", "now", "ratio", "log λ_crit, 1.0.0", "now", "C differs by", "capacities, %")
    with release() as old, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compile_kernels(folder, 2, old)
        compile_kernels(folder, 4)
        for qubits, flags in JOBS:
            path = ghz_file(folder, qubits, 500)
            job, now = " ".join([f"{qubits} qubits", *flags]), certified(path, *flags)
            limit = PATIENCE * now.cpu_seconds
            try:
                then = certified(path, *flags, tree=old, most_cpu_seconds=limit)
            except TimeoutError:
                ours = (f"{now.cpu_seconds:.1f}", f"over {PATIENCE}", "", log_lambda_crit(now.result))
                row(job, f"stopped at {limit:.0f}", *ours, "", "")
                continue
            drops = -then.result["log_lambda"].values
            credibility, _ = estimate_from(
                now.result, lambda curves, at=drops: np.array([curves.at(t)[2] for t in at])
            )
            ratios = [now.result[f"region_{each}"] / then.result[f"region_{each}"] for each in CAPACITIES]
            row(
                job,
                f"{then.cpu_seconds:,.1f}",
                f"{now.cpu_seconds:.1f}",
                then.cpu_seconds / now.cpu_seconds,
                log_lambda_crit(then.result),
                log_lambda_crit(now.result),
                f"{np.abs(credibility - then.result['credibility'].values).max():.4f}",
                f"{100 * np.abs(np.subtract(ratios, 1)).max():.1f}",
            )
