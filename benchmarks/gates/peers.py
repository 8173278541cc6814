"""Qiskit Experiments' process tomography, on our simulated counts and on Aer's."""

import warnings
from itertools import product
from typing import Any

import numpy as np

from benchmarks.gates.channels import Noisy, choi_of, decay, dephasing, lopsided
from inregion.arrays import Array
from inregion.data.model import CountData

DEFAULT_FIT, WEIGHTED_FIT = "linear_inversion", "cvxpy_gaussian_lstsq"


def qiskit_fidelity(data: CountData, unitary: Array, fitter: str, resamples: int) -> tuple[float, float]:
    """Its process fidelity and the bootstrap's error, from counts of `Bases` with four inputs."""
    from qiskit.quantum_info import Operator
    from qiskit_experiments.framework import ExperimentData
    from qiskit_experiments.library.tomography import ProcessTomographyAnalysis

    qubits = list(range(data.space.system.qubits))
    # It numbers the inputs as we do, and X, Y and Z as 1, 2 and 0. Our first qubit is its last.
    settings = product(product(range(4), repeat=len(qubits)), product((1, 2, 0), repeat=len(qubits)))
    experiment = ExperimentData()
    for (given, basis), counts in zip(settings, data.counts.reshape(-1, len(unitary)), strict=True):
        named = {f"{outcome:0{len(qubits)}b}": int(count) for outcome, count in enumerate(counts)}
        metadata = {"p_idx": given[::-1], "m_idx": basis[::-1], "clbits": qubits, "cond_clbits": None}
        experiment.add_data({"counts": named, "shots": int(counts.sum()), "metadata": metadata})
    analysis = ProcessTomographyAnalysis()
    analysis.set_options(
        fitter=fitter,
        measurement_qubits=qubits,
        preparation_qubits=qubits,
        target=Operator(unitary),
        target_bootstrap_samples=resamples,
        target_bootstrap_seed=0,
    )
    found = result_of(analysis.run(experiment).block_for_results(), "process_fidelity")
    return found.nominal_value, found.std_dev


def on_aer(shots: int, seed: int, six_inputs: bool = False) -> tuple[Noisy, Any]:
    """A gate with no symmetry, whose qubit 0 decays and whose qubit 1 dephases, and its `ExperimentData`."""
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Kraus
    from qiskit_aer import AerSimulator
    from qiskit_experiments.library import ProcessTomography
    from qiskit_experiments.library.tomography.basis import Pauli6PreparationBasis, PauliPreparationBasis

    unitary, first, second, circuit = lopsided(4), decay(0.12), dephasing(0.04), QuantumCircuit(2)
    circuit.unitary(unitary, [0, 1])
    circuit.append(Kraus(first), [0])
    circuit.append(Kraus(second), [1])
    inputs = Pauli6PreparationBasis() if six_inputs else PauliPreparationBasis()
    experiment = ProcessTomography(circuit, preparation_basis=inputs, target=None)
    with warnings.catch_warnings(action="ignore"):
        found = experiment.run(AerSimulator(method="density_matrix", seed_simulator=seed), shots=shots)
        found.block_for_results()
    return Noisy(unitary, choi_of([np.kron(b, a) @ unitary for a in first for b in second])), found


def result_of(experiment: Any, name: str) -> Any:
    return experiment.analysis_results(name, dataframe=True).iloc[0].value
