"""The 95% interval of the fidelity by each method, from the same counts."""

import warnings
from collections.abc import Callable
from importlib.util import find_spec
from itertools import product

import numpy as np
import xarray as xr
from scipy.special import stdtrit

from inregion import certify
from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.quantities.fidelity import fidelity_to
from inregion.regions.posterior.summary import posterior_summary
from inregion.settings import Settings

BOOTSTRAPS, MONTE_CARLO_FITS = 40, 10  # Quantum-Tomography takes about a second a fit

Method = Callable[[CountData, Array, int], tuple[float, float]]  # from counts, a pure target and a seed


def ours(data: CountData, target: Array, seed: int) -> tuple[float, float]:
    """All of `--fast`, with the test of fit and the other quantities."""
    with warnings.catch_warnings(action="ignore"):
        found = certify(data, target=target, seed=seed, fast=True).sel(quantity="fidelity")
    return float(found["lower"]), float(found["upper"])


def posterior(data: CountData, target: Array, seed: int) -> tuple[float, float]:
    regions = xr.Dataset(attrs={"sampler": "hit-and-run"})
    found = posterior_summary(
        Problem(data, estimate(data)), regions, Settings(seed=seed), [fidelity_to(data.space, target)], 0.95
    )
    return float(found["fidelity_lower"]), float(found["fidelity_upper"])


def qiskit_bootstrap(data: CountData, target: Array, seed: int) -> tuple[float, float]:
    """With its default fitter. The counts are those of `pauli_measurement`, whose first qubit is its last."""
    from qiskit.quantum_info import Statevector
    from qiskit_experiments.framework import ExperimentData
    from qiskit_experiments.library.tomography import StateTomographyAnalysis

    qubits = list(range(data.dimension.bit_length() - 1))
    bases = product((1, 2, 0), repeat=len(qubits))  # its numbers for X, Y and Z
    experiment = ExperimentData()
    for basis, counts in zip(bases, data.counts.reshape(-1, data.dimension), strict=True):
        named = {f"{outcome:0{len(qubits)}b}": int(count) for outcome, count in enumerate(counts)}
        metadata = {"m_idx": list(basis[::-1]), "clbits": qubits, "cond_clbits": None}
        experiment.add_data({"counts": named, "shots": int(counts.sum()), "metadata": metadata})
    analysis = StateTomographyAnalysis()
    analysis.set_options(
        measurement_qubits=qubits,
        target=Statevector(np.linalg.eigh(target)[1][:, -1]),
        target_bootstrap_samples=BOOTSTRAPS,
        target_bootstrap_seed=seed,
    )
    results = analysis.run(experiment).block_for_results().analysis_results("state_fidelity", dataframe=True)
    return _symmetric(results.iloc[0].value.nominal_value, results.iloc[0].value.std_dev, BOOTSTRAPS)


def kwiat_monte_carlo(data: CountData, target: Array, seed: int) -> tuple[float, float]:
    from QuantumTomography import Tomography

    class Flattened(Tomography):
        """Its fit is handed a column of accidentals, which NumPy 2.4 no longer takes for a vector."""

        def tomography_MLE(
            self, start: Array, counts: Array, effects: Array, accidentals: Array, norms: Array
        ) -> list:
            return super().tomography_MLE(start, counts, effects, accidentals.ravel(), norms)

    measurement = data.measurement
    choices = np.unravel_index(measurement.index, measurement.grid)
    kets = [
        np.linalg.eigh(each)[1][chosen, :, -1]
        for each, chosen in zip(measurement.factors, choices, strict=True)
    ]
    np.random.seed(seed)  # noqa: NPY002 (it draws from the global generator)
    tomography = Flattened()
    with warnings.catch_warnings(action="ignore"):
        tomography.StateTomography(np.hstack(kets), data.counts)
        states = tomography.tomography_states_generator(MONTE_CARLO_FITS)
    found, *resampled = (np.vdot(target, state).real for state, _, _ in states)
    return _symmetric(found, np.std(resampled, ddof=1), MONTE_CARLO_FITS)


def _symmetric(value: float, error: float, resamples: int) -> tuple[float, float]:
    """With Student's quantile, so that few resamples cost a method no coverage."""
    half = stdtrit(resamples - 1, 0.975) * error
    return max(value - half, 0.0), min(value + half, 1.0)


OURS, POSTERIOR = "inregion", "flat posterior (control)"
QISKIT, KWIAT = "Qiskit Experiments", "Quantum-Tomography"
METHODS: dict[str, Method] = {OURS: ours, POSTERIOR: posterior}
if find_spec("qiskit_experiments"):
    METHODS[QISKIT] = qiskit_bootstrap
if find_spec("QuantumTomography"):
    METHODS[KWIAT] = kwiat_monte_carlo
