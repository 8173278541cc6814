"""Kwiat text, columns and JSON, with their corrections."""

import json
import re
from functools import reduce

import numpy as np
import pytest
from count_files import (
    basis_arrays,
    basis_rows,
    kwiat_document,
    kwiat_rows,
    kwiat_text,
    outcome_letters,
    projector,
    projector_arrays,
    projector_rows,
    random_state,
    same_likelihood,
    saved,
    table_text,
    words,
)

from inregion import InputError, load, load_series

STATE = random_state(4, 1)
CROSSTALK = np.kron([[0.9, 0.1], [0.2, 0.7]], [[0.95, 0], [0.05, 1]])


def expected(qubits, detectors):
    return projector_arrays(projector_rows(qubits)) if detectors == 1 else basis_arrays(basis_rows(qubits))


@pytest.mark.parametrize("detectors", [1, 2])
@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_every_spelling_gives_the_same_data(tmp_path, qubits, detectors):
    state = random_state(2**qubits, 1)
    rows = kwiat_rows(state, detectors)
    text = kwiat_text(rows, NQubits=qubits, NDetectors=detectors, Crosstalk=np.eye(4).tolist())
    columns = table_text([[f"{value.real}{value.imag:+}i" for value in row] for row in rows])
    spellings = [text, json.dumps(kwiat_document(state, detectors)), columns]
    if qubits < 3:
        spellings += [text.replace("], [", "],  # next\r\n  ["), columns.replace(",", ";").replace(".", ",")]
    reference = expected(qubits, detectors)
    for spelling in spellings:
        assert same_likelihood(load(saved(tmp_path, spelling)), reference)


def test_the_spelling_of_the_website(tmp_path):
    conf = saved(tmp_path, "conf.NQubits=1;conf.window=1;\nconf.rhostart=];\nconf.method=MLE;", "conf")
    text = "tomo_input=[[1,0,5,1.,0],[1,0,6,0,1],[1,0,7,.707,-.707],[1,0,8,0.707,-i0.707]];"
    data = load(saved(tmp_path, text), conf=conf)
    assert data.effects == pytest.approx(np.array([projector(letter) for letter in "HVAL"]))


def test_numpy_spellings_of_no_correction(tmp_path):
    text = kwiat_text(kwiat_rows(STATE, 2)).rpartition("intensity")[0]
    text += "intensity = np.ones(9)\nconf['Crosstalk'] = np.eye(4)\nconf['Efficiency'] = numpy.ones(4);"
    assert same_likelihood(load(saved(tmp_path, f"import numpy as np\n{text}")), expected(2, 2))


def test_two_detector_records_in_any_order_and_without_detectors(tmp_path):
    document = kwiat_document(STATE, 2, crosstalk=CROSSTALK.tolist())
    ordered = load(saved(tmp_path, json.dumps(document)))
    document["data"].reverse()
    assert same_likelihood(load(saved(tmp_path, json.dumps(document))), ordered)
    del document["crosstalk"]
    for record in document["data"]:
        del record["detectors_used"]
    assert same_likelihood(load(saved(tmp_path, json.dumps(document))), expected(2, 2))


@pytest.mark.parametrize("detectors", [1, 2])
def test_corrections_explain_counts_that_were_made_with_them(tmp_path, detectors):
    """Mean counts of a faulty apparatus must equal the model's probabilities at the true state."""
    rng = np.random.default_rng(5)
    rows = kwiat_rows(STATE, detectors)
    firsts = (
        words("HVDARL", 2) if detectors == 1 else [outcome_letters(basis, "00") for basis in words("XYZ", 2)]
    )
    other = dict(zip("HVDARL", "VHADLR", strict=True))
    outcomes = detectors**2
    intensity, efficiency = rng.uniform(0.5, 2, len(rows)), rng.uniform(0.5, 1, outcomes)
    window = rng.uniform(2, 8, outcomes)
    times = rng.uniform(1, 3, len(rows))
    for row, (a, b), power, time in zip(rows, firsts, intensity, times, strict=True):
        ideal = [np.trace(STATE @ projector(x + y)).real for x in (a, other[a]) for y in (b, other[b])]
        singles = rng.uniform(1e5, 3e5, 2 * detectors)
        pairs = 3000 * time * power * efficiency * (CROSSTALK @ ideal)[:outcomes]
        accidentals = np.outer(singles[::2], singles[1::2]).ravel() * window * 1e-9 / time
        row[:-4] = np.concatenate([[time], singles, pairs + accidentals]).tolist()
    corrections = {
        "intensity": (times * intensity).tolist(),
        "Efficiency": efficiency.tolist(),
        "Crosstalk": CROSSTALK.tolist(),
        "DoAccidentalCorrection": "yes",
    }

    def misfit(**conf):
        data = load(saved(tmp_path, kwiat_text(rows, Window=window.tolist(), **conf)))
        return np.abs(
            data.probabilities(STATE) * data.setting_sums(data.counts)[data.setting] - data.counts
        ).max()

    assert misfit(**corrections) < 1e-8
    for left_out in corrections.keys() - {"Efficiency" if detectors == 1 else "intensity"}:
        assert misfit(**{key: value for key, value in corrections.items() if key != left_out}) > 1


def test_json_corrections_equal_those_of_the_text(tmp_path):
    table = np.arange(1.0, 17).reshape(4, 4)
    by_outcome = [table[0, 1], table[0, 3], table[2, 1], table[2, 3]]
    blocks = [[[0.9, 0.1], [0.2, 0.7]], [[0.95, 0], [0.05, 1]]]
    document = kwiat_document(
        STATE, 2, crosstalk=blocks, relative_efficiency=table.tolist(), coincidence_window=table.tolist()
    )
    for record in document["data"]:
        record["counts"][:2] = 50000, 50000
    path = saved(tmp_path, json.dumps(document), "json")

    def text(switch):
        listed = list(map(float, by_outcome))
        conf = {"Crosstalk": CROSSTALK.tolist(), "Efficiency": listed, "Window": listed}
        rows = kwiat_rows(STATE, 2, singles=50000)
        return load(saved(tmp_path, kwiat_text(rows, DoAccidentalCorrection=switch, **conf)))

    assert same_likelihood(load(path), text(True))
    assert not same_likelihood(load(path), text(False))
    toml = 'method = "MLE"\ndo_accidental_correction = false\n[minimizer_kwargs]\nftol = 1e-8\n'
    assert same_likelihood(load(path, conf=saved(tmp_path, toml, "conf")), text(False))
    assert re.search("Crosstalk.*efficiency.*Accidentals", " ".join(load(path).conventions))


ROWS = "tomo_input = [[1,9,5,1,0],\n[1,9,6,0,1],\n[1,9,7,1,1],\n[1,9,8,1,1j]]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROWS.replace("7", "-7"), "line 3: row 3 of tomo_input: the count -7 is negative"),
        (ROWS.replace("7", ""), "line 3: tomo_input: a number is missing"),
        (ROWS.replace("7", "seven"), "line 3: tomo_input: 'seven' is not a number"),
        (ROWS.replace("7,", ""), "line 3: row 3 of tomo_input: mixed dimensions"),
        (ROWS.replace("7,1,1", "7,0,0"), "line 3: .*ket is zero"),
        (ROWS.replace("[1,9,7", "[0,9,7"), "line 3: .*the time: .*positive"),
        (ROWS.replace("]]", "]"), "line 1: .*check the brackets"),
        ("tomo_input = []", "line 1: .*no counts"),
        (f"tomo_input = [{[1] * 62}]", "line 1: .*62 columns fit no number of qubits up to the limit"),
        ("conf['NQubits'] = 1", "there is no tomo_input"),
        (ROWS + "conf['NQubits'] = 40", "line 1: .*contradicts line 5: NQubits"),
        (ROWS + "conf['DarkCounts'] = 3", "line 5: 'DarkCounts' is not a setting"),
        (ROWS + "intensity *= 2", "line 5: 'intensity \\*' is not a setting"),
        (ROWS + "intensity = [1, 2]", "line 5: intensity: 2 values are given; give 4"),
        (
            kwiat_text(kwiat_rows(STATE, 2), Efficiency=[1, 2]),
            "line 1: Efficiency: 2 values are given; give 4",
        ),
        (
            ROWS.replace("[1,9,7", "[8,9,7") + "intensity = [1, 1.1, 0.9, 1]",
            "line 3: .*the times differ by a factor of 8 .* multiply each intensity by its time",
        ),
        (ROWS + "conf['Crosstalk'] = [[1,1,0],[0,1,0],[0,0,1]]", "line 5: Crosstalk: give a 2 × 2"),
        (ROWS + "conf.window=1;conf.window=2", "line 5: window: line 5 sets it otherwise"),
        (
            ROWS + "conf.window=1;conf.DoAccidentalCorrection=1",
            "line 1: .*the accidental correction is defined for two",
        ),
        (ROWS + "conf.DoAccidentalCorrection=maybe", "line 5: .*neither on nor off"),
        (
            kwiat_text(kwiat_rows(STATE, 1, singles=10**7), Window=5, DoAccidentalCorrection=1),
            "line 3: .*the accidental coincidences exceed the counts",
        ),
        ("1,20,300,0.6,0.4\n2,25,350,0.7,0.3\n", "line 1: .*a ket is not normalised"),
        ("1,2,3,4,5\n6,7,8,9,10\n", "line 1: the last 2 columns should be amplitudes"),
    ],
    ids=lambda value: repr(value[-30:]),
)
def test_faults_in_text_are_named(tmp_path, text, message):
    with pytest.raises(InputError, match=f"counts: {message}"):
        load(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: file["data"].pop(), "its basis has 3 of 4 outcomes"),
        (lambda file: file["data"][2].update(counts=[0, 0, None]), "entry 3 of 'data': a number is missing"),
        (lambda file: file["data"][2].update(basis=["H", "Q"]), "entry 3 of 'data': the state 'Q'"),
        (lambda file: file["data"][2].update(basis=["H"]), "entry 3 of 'data': mixed dimensions"),
        (lambda file: file["data"][2].update(relative_intensity=2), "only some entries"),
        (lambda file: file.update(measurement_states_per_qubit=[]), "_per_qubit is not read"),
        (lambda file: file.update(n_qubits=500), "500 qubits are outside the limit"),
        (lambda file: file.update(dark_counts=5), "the key 'dark_counts' may change the result"),
        (lambda file: file.update(relative_efficiency=[1, 2]), "relative_efficiency: this needs one axis"),
    ],
)
def test_faults_in_json_are_named(tmp_path, spoil, message):
    document = kwiat_document(STATE, 2)
    spoil(document)
    with pytest.raises(InputError, match=message):
        load(saved(tmp_path, json.dumps(document)))


def test_a_fault_in_json_has_its_line(tmp_path):
    document = kwiat_document(STATE, 1, remark='braces } and " quotes { in a text')
    document["data"][20]["counts"] = [0, 0, -1]
    text = json.dumps(dict(reversed(document.items())), indent=1)
    line = text[: text.rindex("{", 0, text.index("    -1\n", text.index('"data"')))].count("\n") + 1
    with pytest.raises(InputError, match=f"counts: line {line}: entry 21 of 'data': the count -1"):
        load(saved(tmp_path, text))


def said(folder, text):
    return " ".join(load(saved(folder, text)).conventions)


def timed(times):
    return "tomo_input = [[{},0,5,1,0], [{},0,6,0,1], [{},0,7,1,1], [{},0,8,1,1j]]\n".format(*times)


@pytest.mark.parametrize(
    ("times", "intensity", "weights", "sentence"),
    [
        ([1, 2, 4, 1], [3, 3, 3, 3], [1, 2, 4, 1], "by its time. Quantum-Tomography weights by intensity"),
        ([2, 2, 2, 2], [1, 2, 4, 1], [1, 2, 4, 1], "by its intensity."),
        ([1, 2, 4, 1], [3, 6, 12, 3], [1, 2, 4, 1], "not applied twice"),
        ([1, 2, 4, 1], [1.1, 2, 3.6, 1], [1.1, 2, 3.6, 1], "times were taken to be included"),
    ],
)
def test_time_and_intensity_are_never_multiplied(tmp_path, times, intensity, weights, sentence):
    data = load(saved(tmp_path, f"{timed(times)}intensity = {intensity}\nconf.DoDriftCorrection = 'no'"))
    traces = np.einsum("mii->m", data.effects).real
    assert traces / traces[1] == pytest.approx(np.divide(weights, weights[1]))
    assert sentence in " ".join(data.conventions)


@pytest.mark.parametrize(
    ("text", "control", "sentence"),
    [
        (
            ROWS + "conf.Efficiency = [0.9, 0.8, 1, 1]",
            ROWS + "conf.Efficiency = [1, 1]",
            "efficiency was not",
        ),
        (
            json.dumps(kwiat_document(STATE, 1, relative_efficiency=[0.9, 1])),
            json.dumps(kwiat_document(STATE, 1)),
            "efficiency was not",
        ),
        (ROWS.replace("1,1j", "1j,1"), ROWS.replace("5,1,0", "5,1j,0"), r"takes \(α\*, β\)"),
        (
            kwiat_text(kwiat_rows(STATE, 2), Crosstalk=CROSSTALK.tolist()),
            kwiat_text(kwiat_rows(STATE, 2), Crosstalk=(0.6 * np.eye(4) + 0.1).tolist()),
            "unit trace.*will differ",
        ),
    ],
    ids=["efficiency", "efficiency in JSON", "complex α", "crosstalk"],
)
def test_differences_are_announced_only_where_they_matter(tmp_path, text, control, sentence):
    assert re.search(sentence, said(tmp_path, text))
    assert not re.search(sentence, said(tmp_path, control))


@pytest.mark.parametrize(("order", "doubted"), [([0, 2, 1, 3], False), ([0, 1, 2, 3], True)])
def test_singles_in_another_order_are_noticed(tmp_path, order, doubted):
    rows = kwiat_rows(STATE, 2)
    for row in rows:
        joint = np.reshape(row[5:9], (2, 2))
        row[1:5] = (100 * np.concatenate([joint.sum(axis=1), joint.sum(axis=0)])[order]).tolist()
    text = kwiat_text(rows, Window=1, DoAccidentalCorrection=1)
    assert ("look like A0, A1, B0, B1" in said(tmp_path, text)) == doubted


@pytest.mark.parametrize("detectors", [1, 2])
def test_a_subsystem(tmp_path, detectors):
    state = random_state(8, 3)
    path = saved(tmp_path, kwiat_text(kwiat_rows(state, detectors, copies=1e9)))
    data = load(path, qubits=[2, 0])
    reduced = np.einsum("abcdbf->cafd", state.reshape((2,) * 6)).reshape(4, 4)
    shares = data.counts / data.setting_sums(data.counts)[data.setting]
    assert data.probabilities(reduced) == pytest.approx(shares, abs=1e-7)


def test_eight_qubits_keep_their_product_structure(tmp_path):
    leak = np.array([[0.9, 0.2], [0.1, 0.7]])
    rows = [[1, *[0] * 16, *range(256), *ket * 8] for ket in ([1, 0], [1, 1], [1, 1j])]
    data = load(saved(tmp_path, kwiat_text(rows, Crosstalk=reduce(np.kron, [leak] * 8).tolist())))
    first_row = reduce(np.kron, [leak[:, 0]] * 8)
    assert data.probabilities(projector("H" * 8))[:256] == pytest.approx(first_row)


UNEVEN = {"relative_efficiency": (1 - np.arange(16).reshape(4, 4) / 30).tolist()}


def test_runs_of_unequal_brightness_keep_their_likelihood(tmp_path):
    dim, bright = (kwiat_document(STATE, 2, copies, **UNEVEN) for copies in (1000, 5000))
    plain = load(saved(tmp_path, json.dumps(dim | {"data": dim["data"] + bright["data"]})))
    entries = [entry | {"day": day} for day, one in enumerate((dim, bright)) for entry in one["data"]]
    labelled = load(saved(tmp_path, json.dumps(dim | {"data": entries})))
    assert same_likelihood(labelled, plain)
    assert "'day' tells apart agree" in " ".join(labelled.conventions)


@pytest.mark.parametrize(("detectors", "keys"), [(1, {}), (2, {}), (2, UNEVEN)])
def test_a_key_of_the_entries_splits_a_series(tmp_path, detectors, keys):
    documents = {delay: kwiat_document(random_state(4, delay), detectors, **keys) for delay in (5, 7)}
    entries = [entry | {"delay": delay} for delay, one in documents.items() for entry in one["data"]]
    path = saved(tmp_path, json.dumps(documents[5] | {"data": entries}), "both")
    with pytest.raises(InputError, match="delay"):
        load(path)
    for label, data in load_series(path, by="delay").items():
        assert same_likelihood(data, load(saved(tmp_path, json.dumps(documents[int(label)]))))


def test_nothing_is_executed(tmp_path):
    mark = tmp_path / "ran"
    call = f"open({str(mark)!r}, 'w')"
    assert load(saved(tmp_path, f"{ROWS}conf['Method'] = {call}")).copies == 26
    with pytest.raises(InputError, match="is not a number"):
        load(saved(tmp_path, f"tomo_input = {call}"))
    assert not mark.exists()
