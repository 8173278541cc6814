"""Against the tools that write these formats. Both are optional."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from count_files import kwiat_document, kwiat_rows, kwiat_text, random_state, same_likelihood, saved

from inregion import InputError, load, load_series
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


SHOTS = 4000
# Their linear inversion of two qubits has a mean squared Hilbert–Schmidt error below (10/6)² / shots,
# and a trace distance is at most √D / 2 times the Hilbert–Schmidt one. Two fits of the same counts
# are closer than either is to the truth.
SHOT_NOISE = np.sqrt((10 / 6) ** 2 / SHOTS)
# P(outcome | state) of each physical qubit, unequal so that a wrong order shows.
READOUT = [[[0.98, 0.02], [0.04, 0.96]], [[0.9, 0.1], [0.05, 0.95]], [[0.97, 0.03], [0.25, 0.75]]]


@pytest.fixture(scope="module")
def qiskit():
    pytest.importorskip("qiskit_aer")
    pytest.importorskip("qiskit_experiments")
    from qiskit import QuantumCircuit
    from qiskit.circuit.library import UGate
    from qiskit_aer import AerSimulator, noise
    from qiskit_experiments import framework, library
    from qiskit_experiments.library.tomography import basis

    def circuit(turn=0.0, spare=False):
        """A complex, asymmetric state of qubits 0 and 1. A spare qubit is entangled with it and measured."""
        made = QuantumCircuit(3, 1) if spare else QuantumCircuit(2)
        made.u(0.9 + turn, 0.7, 0, 0)
        made.u(2.1, 1.9 - turn, 0, 1)
        made.cry(1.3, 0, 1)
        if spare:
            made.h(2)
            made.crx(1.1, 2, 0)
            made.measure(2, 0)
        return made

    def run(experiment, readout=()):
        model = noise.NoiseModel()
        for qubit, matrix in enumerate(readout):
            model.add_readout_error(matrix, [qubit])
        backend = AerSimulator(max_parallel_threads=1, noise_model=model)
        seed = int(np.random.default_rng(1).integers(2**30))
        return experiment.run(backend, shots=SHOTS, seed_simulator=seed).block_for_results()

    tilted = [UGate(*angles) for angles in [(0.3, 0, 1), (1.9, 0, 0.2), (1.7, 0, 2.2), (2, 0, -1.8)]]
    return SimpleNamespace(
        circuit=circuit,
        run=run,
        library=library,
        framework=framework,
        basis=basis,
        tilted=lambda size: basis.LocalMeasurementBasis("tilted", tilted[:size]),
    )


def their_states(result):
    return result.analysis_results("state", dataframe=True)


def distance(data, theirs):
    return trace_distance(estimate(data).state, theirs.data)


def test_qiskit_plain_with_bits_of_its_own(tmp_path, qiskit):
    result = qiskit.run(
        qiskit.library.StateTomography(qiskit.circuit(spare=True), measurement_indices=[1, 0])
    )
    data = load(result)
    assert_agrees(estimate(data).state, their_states(result).iloc[0].value.data, SHOT_NOISE)
    encoded = json.dumps(result, cls=qiskit.framework.ExperimentEncoder)
    for source, assumed in [
        (result, False),
        (saved(tmp_path, encoded, "object"), False),
        (result.data(), True),
        (saved(tmp_path, json.dumps(result.data()), "records"), True),
    ]:
        other = load(source)
        assert same_likelihood(other, data)
        assert ("was assumed" in " ".join(other.conventions)) == assumed


def test_qiskit_parallel_within_a_batch(qiskit):
    """The first parallel child runs out of circuits, and the last has a basis of its own."""
    tomography, framework = qiskit.library.StateTomography, qiskit.framework
    children = {
        "0/0": tomography(qiskit.circuit(0.4), physical_qubits=[3, 0]),
        "0/1": tomography(qiskit.circuit(), physical_qubits=[1, 2], measurement_basis=qiskit.tilted(4)),
        "1": tomography(qiskit.circuit(-0.5), physical_qubits=[0, 1]),
    }
    parallel = framework.ParallelExperiment([children["0/0"], children["0/1"]])
    result = qiskit.run(framework.BatchExperiment([parallel, children["1"]]))
    theirs = {
        tuple(one.index for one in row.components): row.value for row in their_states(result).itertuples()
    }
    series = load_series(result)
    assert list(series) == list(children)
    for label, child in children.items():
        assert_agrees(estimate(series[label]).state, theirs[child.physical_qubits].data, SHOT_NOISE)
    with pytest.raises(InputError, match="batch"):
        load(result)
    with pytest.raises(InputError, match="measurement basis"):
        load_series(result.data())


def test_qiskit_conditional(qiskit):
    experiment = qiskit.library.StateTomography(
        qiskit.circuit(spare=True), measurement_indices=[0, 1], conditional_circuit_clbits=True
    )
    result = qiskit.run(experiment)
    theirs = {str(row.conditional_circuit_outcome): row.value for row in their_states(result).itertuples()}
    series = load_series(result.data())
    for label, other in ("01", "10"):
        assert distance(series[label], theirs[label]) < 2**0.5 * SHOT_NOISE  # half the shots each
        assert distance(series[label], theirs[other]) > 0.2


def test_qiskit_mitigated(tmp_path, qiskit):
    experiment = qiskit.library.MitigatedStateTomography(
        qiskit.circuit(), physical_qubits=[2, 0], measurement_indices=[1, 0]
    )
    result = qiskit.run(experiment, READOUT)
    theirs = their_states(result).iloc[0].value
    assert_agrees(estimate(load(result)).state, theirs.data, SHOT_NOISE)
    encoded = saved(tmp_path, json.dumps(result, cls=qiskit.framework.ExperimentEncoder))
    assert same_likelihood(load(encoded), load(result))
    # The records alone do not show that the qubits were permuted.
    assert "same order" in " ".join(load(result.data()).conventions)
    assert distance(load(result.data()), theirs) > 3 * SHOT_NOISE


def test_qiskit_basis_that_looks_like_pauli(tmp_path, qiskit):
    result = qiskit.run(qiskit.library.StateTomography(qiskit.circuit(), measurement_basis=qiskit.tilted(3)))
    theirs = their_states(result).iloc[0].value
    assert_agrees(estimate(load(result)).state, theirs.data, 2 * SHOT_NOISE)  # it is worse conditioned
    assert distance(load(result.data()), theirs) > 0.2
    with pytest.raises(InputError, match="measurement basis of its own"):
        load(saved(tmp_path, json.dumps(result, cls=qiskit.framework.ExperimentEncoder)))


def true_choi(circuit):
    from qiskit.quantum_info import Choi

    return Choi(circuit).data / 2**circuit.num_qubits


def misfit(data, choi):
    """Pearson's χ² of the true process for each outcome, which is below 1 on average."""
    means = data.probabilities(choi) * data.shots
    return np.mean((data.counts - means) ** 2 / (means + 1))


def every_form(folder, qiskit, result):
    encoded = json.dumps(result, cls=qiskit.framework.ExperimentEncoder)
    return [result, saved(folder, encoded, "object"), result.data(), saved(folder, json.dumps(result.data()))]


@pytest.mark.slow
@pytest.mark.parametrize("preparation", ["PauliPreparationBasis", "Pauli6PreparationBasis"])
def test_qiskit_process(tmp_path, qiskit, preparation):
    """The last inputs alone tell the six from the four, which differ in what index 3 means."""
    basis, truth = getattr(qiskit.basis, preparation)(), true_choi(qiskit.circuit())
    last = basis.index_shape([0])[0] - 1
    indices = [([a, b], [m, (m + a) % 3]) for a in range(last + 1) for b in (1, 2, 3, last) for m in range(3)]
    experiment = qiskit.library.ProcessTomography(
        qiskit.circuit(), preparation_basis=basis, basis_indices=indices, analysis=None
    )
    result = qiskit.run(experiment)
    reversed_qubits = true_choi(qiskit.circuit().reverse_bits())
    for source, assumed in zip(every_form(tmp_path, qiskit, result), [0, 0, 1, 1], strict=True):
        data = load(source, process=True)
        assert misfit(data, truth) < 1.3 < 50 < min(misfit(data, one) for one in (truth.T, reversed_qubits))
        assert data.space.numbered_from_right and data.space.kind == "process"
        assert (f"{preparation} was assumed" in " ".join(data.conventions)) == assumed
        with pytest.raises(InputError, match="--process"):
            load(source)


@pytest.mark.slow
def test_qiskit_processes_in_parallel_within_a_batch(tmp_path, qiskit):
    """Only the experiment shows that the second child has six inputs, since it uses the first four."""
    from qiskit import QuantumCircuit

    gates = {label: QuantumCircuit(1) for label in ("0/0", "0/1", "1")}
    for turn, gate in enumerate(gates.values()):
        gate.u(0.9 + turn, 0.7, 2 - turn, 0)
    tomography, framework = qiskit.library.ProcessTomography, qiskit.framework
    six = {"preparation_basis": qiskit.basis.Pauli6PreparationBasis()}
    six["basis_indices"] = [([sent], [basis]) for sent in range(4) for basis in range(3)]
    children = [tomography(gates["0/0"], physical_qubits=[1]), tomography(gates["0/1"], **six)]
    batch = framework.BatchExperiment([framework.ParallelExperiment(children), tomography(gates["1"])])
    batch.analysis = None
    for source, is_known in zip(every_form(tmp_path, qiskit, qiskit.run(batch)), [1, 1, 0, 0], strict=True):
        series = load_series(source, process=True)
        fits = {label: misfit(data, true_choi(gates[label])) < 2 for label, data in series.items()}
        assert fits == {"0/0": True, "0/1": is_known, "1": True}


@pytest.mark.slow
def test_qiskit_mitigated_process(tmp_path, qiskit):
    indices = [([a, b], [(a + b) % 3, b % 3]) for a in range(4) for b in range(4)]
    experiment = qiskit.library.MitigatedProcessTomography(qiskit.circuit(), basis_indices=indices)
    experiment.analysis = None
    for source in every_form(tmp_path, qiskit, qiskit.run(experiment, READOUT[1:])):
        data = load(source, process=True)
        assert misfit(data, true_choi(qiskit.circuit())) < 4  # the calibration has noise of its own
        assert misfit(data.changed(effects=data.measurement.ideal), true_choi(qiskit.circuit())) > 50


@pytest.mark.slow
def test_qiskit_branch_of_a_process_is_lossy(qiskit):
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(2, 1)
    circuit.cry(2.0, 0, 1)
    circuit.measure(1, 0)
    experiment = qiskit.library.ProcessTomography(
        circuit,
        preparation_indices=[0],
        measurement_indices=[0],
        conditional_circuit_clbits=True,
        analysis=None,
    )
    result = qiskit.run(experiment)
    with pytest.raises(InputError, match=r"conditional.*--lossy"):
        load_series(result, process=True)
    kets = {"0": np.array([1, 0, 0, np.cos(1)]), "1": np.array([0, 0, 0, 1])}
    for label, data in load_series(result, lossy=True).items():
        assert len(data.counts) == 24 and misfit(data, np.outer(kets[label], kets[label])) < 2
        assert misfit(data, np.outer([1, 0, 0, 1], [1, 0, 0, 1])) > 50


STATE, COPIES = 0.7 * random_state(4, 2, rank=1) + 0.3 * np.eye(4) / 4, 10**5
# Its rows have equal sums, so that their rescaling to unit trace changes nothing.
CROSSTALK = np.kron([[0.95, 0.05], [0.1, 0.9]], [[0.98, 0.02], [0.03, 0.97]]).tolist()


@pytest.fixture
def tomography():
    return pytest.importorskip("QuantumTomography").Tomography()


def measured(data):
    """Noisy counts from our reading of an apparatus. Their reading must find the same state in them."""
    rates = data.measurement.rates(STATE)
    return np.random.default_rng(1).poisson(COPIES * rates / rates.mean() / 4).tolist()


def their_fit(tomography):
    # Their run_tomography() takes these two steps, but fails on NumPy 2.4 for a column of accidentals.
    counts, effects, _, accidentals, weights = tomography.filter_data(tomography.tomo_input)
    start = np.eye(4, dtype=complex) / 4
    return tomography.tomography_MLE(start, counts.ravel(), effects, accidentals.ravel(), weights)[0]


def assert_fits_agree(path, tomography):
    # They minimise χ² at one common rate, so the two fits differ by less than the shot noise of either.
    assert_agrees(estimate(load(path)).state, their_fit(tomography), 1 / np.sqrt(COPIES))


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


def with_unequal_times(rows):
    for number, row in enumerate(rows):
        row[0] = 1 + number % 5
    return [row[0] for row in rows]


def apparatus(kind):
    """The rows and the conf of a file whose counts are still to be filled in."""
    rows, conf = kwiat_rows(STATE, detectors := 2 if kind == "uneven crosstalk" else 1), {}
    if kind == "uneven crosstalk":
        conf["Crosstalk"] = np.kron(*[[[0.98, 0.1], [0.02, 0.9]]] * 2).tolist()
    elif kind == "complex α":
        for row in rows:
            row[-4:] = [1j * amplitude for amplitude in row[-4:]]
    else:
        drift = np.linspace(0.7, 1.2, len(rows)) if kind == "times and drift" else 1
        times = with_unequal_times(rows)
        conf["intensity"] = None if kind == "times alone" else np.multiply(times, drift).tolist()
    sizes = {"NQubits": 2, "NDetectors": detectors, "Method": "LINEAR", "Efficiency": [1] * 4}
    return rows, sizes | {"Crosstalk": np.eye(4).tolist()} | conf


@pytest.mark.filterwarnings("ignore:The old file format")
@pytest.mark.parametrize(
    ("kind", "differs"),
    [
        ("times in the intensity", False),
        ("times and drift", False),
        ("times alone", True),
        ("uneven crosstalk", True),
        ("complex α", True),
    ],
)
def test_kwiat_differs_exactly_where_we_say_so(tmp_path, tomography, kind, differs):
    rows, conf = apparatus(kind)
    counts, detectors = iter(measured(load(saved(tmp_path, kwiat_text(rows, **conf))))), conf["NDetectors"]
    for row in rows:
        row[1 + 2 * detectors : -4] = [next(counts) for _ in range(detectors**2)]
    tomography.importEval(path := saved(tmp_path, kwiat_text(rows, **conf)))
    data, shot_noise = load(path), 1 / np.sqrt(COPIES)
    assert ("will differ" in " ".join(data.conventions)) == differs
    gap = trace_distance(estimate(data).state, their_fit(tomography))
    print(f"trace distance {gap:.2g}")
    assert gap > 10 * shot_noise if differs else gap < shot_noise


@pytest.mark.filterwarnings("ignore:The old file format")
@pytest.mark.parametrize("kind", ["times and drift", "uneven crosstalk"])
def test_kwiat_files_that_the_package_exports(tmp_path, tomography, kind):
    rows, conf = apparatus(kind)
    tomography.importEval(path := saved(tmp_path, kwiat_text(rows, **conf)))
    tomography.exportToEval(tmp_path / "eval")
    assert same_likelihood(load(tmp_path / "eval"), load(path))
    for suffix in ("", "_web"):
        getattr(tomography, f"exportToData{suffix}")(tmp_path / "data")
        getattr(tomography, f"exportToConf{suffix}")(tmp_path / "conf")
        assert same_likelihood(load(tmp_path / "data", conf=tmp_path / "conf"), load(path))
