"""Against the tools that write these formats. Both are optional."""

import json

import numpy as np
import pytest
from count_files import kwiat_document, kwiat_rows, kwiat_text, random_state, saved

from inregion import load
from inregion.estimation.estimate import estimate


def trace_distance(first, second):
    return np.abs(np.linalg.eigvalsh(first - second)).sum() / 2


def qubits_reversed(state):
    qubits = len(state).bit_length() - 1
    order = [int(f"{index:0{qubits}b}"[::-1], 2) for index in range(len(state))]
    return state[np.ix_(order, order)]


def assert_agrees(ours, theirs, tolerance):
    distances = [trace_distance(one, theirs) for one in (ours, ours.conj(), qubits_reversed(ours))]
    print("trace distance, then conjugated and reversed:", *(f"{value:.2g}" for value in distances))
    assert distances[0] < tolerance
    assert min(distances[1:]) > 0.2


@pytest.mark.parametrize("own_bits", [False, True])
def test_qiskit_experiments(tmp_path, own_bits):
    aer = pytest.importorskip("qiskit_aer")
    library = pytest.importorskip("qiskit_experiments.library")
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(4, 1) if own_bits else QuantumCircuit(3)
    for qubit, angles in enumerate([(0.9, 0.7, 0), (2.1, 1.9, 0), (0.4, -1.1, 0)]):
        circuit.u(*angles, qubit)
    circuit.cx(0, 1)
    circuit.cry(1.3, 1, 2)
    if own_bits:
        circuit.h(3)
        circuit.measure(3, 0)
    shots = 20000
    experiment = library.StateTomography(circuit, measurement_indices=[2, 0, 1] if own_bits else None)
    result = experiment.run(aer.AerSimulator(max_parallel_threads=1), shots=shots, seed_simulator=1)
    theirs = result.block_for_results().analysis_results("state", dataframe=True).iloc[0].value.data

    # Their linear inversion has a mean squared Hilbert–Schmidt error below (10/6)³ / shots,
    # and a trace distance is at most √D / 2 times the Hilbert–Schmidt one.
    tolerance = np.sqrt(8 * (10 / 6) ** 3 / shots) / 2
    assert_agrees(estimate(load(result.data())).state, theirs, tolerance)
    from_file = load(saved(tmp_path, json.dumps(result.data())))
    assert np.array_equal(from_file.counts, load(result.data()).counts)


STATE, COPIES = 0.7 * random_state(4, 2, rank=1) + 0.3 * np.eye(4) / 4, 10**5
CROSSTALK = np.kron([[0.95, 0.05], [0.1, 0.9]], [[0.9, 0.02], [0.03, 0.97]]).tolist()


@pytest.fixture
def tomography():
    return pytest.importorskip("QuantumTomography").Tomography()


def measured(data):
    """Noisy counts from our reading of an apparatus. Their reading must find the same state in them."""
    return np.random.default_rng(1).poisson(COPIES * np.einsum("kij,ji", data.effects, STATE).real).tolist()


def assert_fits_agree(path, tomography):
    # Their run_tomography() takes these two steps, but fails on NumPy 2.4 for a column of accidentals.
    counts, effects, _, accidentals, weights = tomography.filter_data(tomography.tomo_input)
    start = np.eye(4, dtype=complex) / 4
    theirs = tomography.tomography_MLE(start, counts.ravel(), effects, accidentals.ravel(), weights)[0]
    # They minimise χ² at one common rate, so the two fits differ by less than the shot noise of either.
    assert_agrees(estimate(load(path)).state, theirs, 1 / np.sqrt(COPIES))


@pytest.mark.filterwarnings("ignore:The old file format")
@pytest.mark.parametrize("detectors", [1, 2])
@pytest.mark.parametrize("corrected", [False, True])
def test_kwiat_text(tmp_path, tomography, corrected, detectors):
    rows = kwiat_rows(STATE, detectors)
    conf = {"NQubits": 2, "NDetectors": detectors, "Method": "LINEAR", "Efficiency": [1] * 4}
    conf["Crosstalk"] = CROSSTALK if corrected else np.eye(4).tolist()
    if corrected and detectors == 1:
        conf["intensity"] = np.linspace(0.5, 1, len(rows)).round(2).tolist()
    elif corrected:
        conf["Efficiency"] = [1, 0.7, 0.8, 0.9]
    counts = iter(measured(load(saved(tmp_path, kwiat_text(rows, **conf)))))
    for row in rows:
        row[1 + 2 * detectors : -4] = [next(counts) for _ in range(detectors**2)]
    tomography.importEval(path := saved(tmp_path, kwiat_text(rows, **conf)))
    assert_fits_agree(path, tomography)


@pytest.mark.parametrize("detectors", [1, 2])
@pytest.mark.parametrize("corrected", [False, True])
def test_kwiat_json(tmp_path, tomography, corrected, detectors):
    window = 5 * corrected
    document = kwiat_document(STATE, detectors, coincidence_window=[window])
    if corrected:
        document["crosstalk"] = CROSSTALK
    if detectors == 2:
        document["coincidence_window"] = [[window] * 4] * 4
        document["relative_efficiency"] = (1 - 0.03 * corrected * np.arange(16).reshape(4, 4)).tolist()
    for number, record in enumerate(document["data"]):  # to show which record becomes which outcome
        record["counts"][-1] = number
    numbered = load(saved(tmp_path, json.dumps(document)))
    for number, count in zip(numbered.counts, measured(numbered), strict=True):
        record = document["data"][int(number)]
        first, second = (400_000 * (1 + detector) for detector in record.get("detectors_used", [0, 1]))
        record["counts"] = [first, second, count + round(first * second * window * 1e-9)]
    tomography.import_data(path := saved(tmp_path, json.dumps(document)))
    tomography.import_conf(saved(tmp_path, "do_accidental_correction = true", "conf"))
    assert_fits_agree(path, tomography)
