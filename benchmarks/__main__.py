"""python -m benchmarks [NAME ...]: run benchmarks one after the other, and print Markdown tables."""

import argparse
import importlib
import os
import platform
import time

ACCURACY = (
    "coverage",
    "gates",
    "compare",
    "plan",
    "fit",
    "hard_cases",
    "error_bars",
    "calibration",
    "agreement",
    "priors",
    "configs",
)
SPEED = (
    "qubits",
    "release",
    "gate_speed",
    "workflow",
    "lab",
    "reading",
    "compilation",
    "samplers",
    "nuts",
    "nested",
    "filtering",
    "scaling",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: {' '.join(ACCURACY + SPEED)}")
    names = parser.parse_args().names or ACCURACY + SPEED
    if unknown := set(names) - set(ACCURACY + SPEED):
        parser.error(f"no benchmark is called {unknown.pop()}; choose from {', '.join(ACCURACY + SPEED)}")
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # before NumPy is imported
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in names:
        module, started = importlib.import_module(f"benchmarks.{name}"), time.perf_counter()
        print(f"\n## {name}\n\n{module.__doc__}\n", flush=True)
        module.run()
        print(f"\n({time.perf_counter() - started:.0f} s)", flush=True)


if __name__ == "__main__":
    main()
