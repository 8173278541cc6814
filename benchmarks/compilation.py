"""CPU seconds to compile each kernel into an empty cache, and to load it from there."""

import os
import tempfile
from unittest.mock import patch

import numpy as np

from benchmarks.cases import problem_of, random_case
from benchmarks.tools import header, in_processes, row, timed
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import FactorChains

WALKS = {"exact": FactorChains, "paper": EllipsoidChain}


def first_use(method: str) -> float:
    problem = problem_of(random_case(2, 100))
    return timed(WALKS[method], problem, 1e6, np.eye(2, dtype=complex) / 2, np.random.default_rng(0))[1]


def run() -> None:
    header("kernel", "compile", "load")
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        for method in WALKS:
            row(method, *(in_processes(first_use, [method])[0] for _ in range(2)))
