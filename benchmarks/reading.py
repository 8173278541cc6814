"""Time and memory to load long count files, each in a fresh process, or to refuse them."""

import subprocess
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.tools import header, row

_BLOCK = 10**4
_LOAD = """
import re, sys, time
import inregion
try:
    result = f"{inregion.load(sys.argv[1], qubits=sys.argv[2] or None).copies:,.0f} counts"
except inregion.InputError:
    result = "refused"
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(result, time.process_time(), int(peak) / 1024, sep=";")
"""


def pauli_table(qubits: int) -> Iterator[str]:
    rng, outcomes = np.random.default_rng(0), ["".join(bits) for bits in product("01", repeat=qubits)]
    yield "basis,outcome,count\n"
    for basis in map("".join, product("XYZ", repeat=qubits)):
        counts = rng.poisson(4, len(outcomes)).tolist()
        yield "".join(f"{basis},{bits},{count}\n" for bits, count in zip(outcomes, counts, strict=True))


def random_words(rng: np.random.Generator, alphabet: str, length: int) -> list[str]:
    return rng.choice(list(alphabet), (_BLOCK, length)).view(f"U{length}").ravel().tolist()


def shot_table(qubits: int, shots: int) -> Iterator[str]:
    rng = np.random.default_rng(0)
    yield "shot,basis,outcome\n"
    for start in range(0, shots, _BLOCK):
        rows = zip(random_words(rng, "XYZ", qubits), random_words(rng, "01", qubits), strict=True)
        yield "".join(f"{shot},{basis},{bits}\n" for shot, (basis, bits) in enumerate(rows, start))


def shadows(qubits: int, shots: int) -> Iterator[str]:
    rng = np.random.default_rng(0)
    cells = str.maketrans(
        dict(zip("abcdef", ["X 1 ", "X -1 ", "Y 1 ", "Y -1 ", "Z 1 ", "Z -1 "], strict=True))
    )
    yield f"{qubits}\n"
    for _ in range(0, shots, _BLOCK):
        yield "\n".join([*random_words(rng, "abcdef", qubits), ""]).translate(cells)


def run() -> None:
    files = {
        "8 qubits, 1,679,616 rows of counts": (pauli_table(8), [""]),
        "3 qubits, 100,000 shots": (shot_table(3, 10**5), [""]),
        "3 qubits, 1,000,000 shots": (shot_table(3, 10**6), [""]),
        "10 qubits, 1,000,000 shots": (shot_table(10, 10**6), ["0,5,9"]),
        "50 qubits, 100,000 shots": (shot_table(50, 10**5), ["3,40"]),
        "50 qubits, 1,000,000 shots": (shot_table(50, 10**6), ["3,40", ""]),
        "50 qubits, 1,000,000 shots as shadows": (shadows(50, 10**6), ["3,40", ""]),
    }
    header("file", "MB on disk", "qubits kept", "result", "CPU s", "peak MB")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "counts.csv"
        for name, (text, choices) in files.items():
            with path.open("w") as file:
                file.writelines(text)
            for kept in choices:
                command = [sys.executable, "-c", _LOAD, path, kept]
                result, seconds, peak = subprocess.check_output(command, text=True).split(";")
                row(
                    name,
                    round(path.stat().st_size / 1e6),
                    kept or "all",
                    result,
                    float(seconds),
                    round(float(peak)),
                )
