"""A random apparatus, written in each Kwiat spelling, gives the likelihood of its own effects."""

import itertools
import json
from dataclasses import dataclass
from functools import reduce

import numpy as np
from count_files import kwiat_text, same_likelihood, saved, table_text
from hypothesis import given, settings
from hypothesis import strategies as st

from inregion import InputError, load


@dataclass
class Apparatus:
    kets: np.ndarray  # (rows, qubits, 2), complex in both amplitudes
    counts: np.ndarray  # (rows, outcomes)
    time: np.ndarray
    intensity: np.ndarray
    efficiency: np.ndarray
    crosstalk: np.ndarray

    @property
    def detectors(self):
        return min(self.counts.shape[1], 2)

    def outcomes(self, row):
        """Each outcome's bits and the kets of its qubits, in binary order."""
        pairs = [[ket, np.array([-ket[1], ket[0]]).conj()] for ket in self.kets[row]]
        for bits in itertools.product((0, 1), repeat=len(pairs)):
            yield bits, [pair[bit] for pair, bit in zip(pairs, bits, strict=True)]

    def expected(self):
        rows, outcomes = self.counts.shape
        weights, effects = self.intensity if np.ptp(self.intensity) else self.time, []
        for row in range(rows):
            kets = np.array([reduce(np.kron, kets) for _, kets in self.outcomes(row)])
            kets /= np.linalg.norm(kets, axis=1, keepdims=True)
            mixed = np.einsum("kl,li,lj->kij", self.crosstalk[:outcomes], kets, kets.conj())
            effects += list(weights[row] * self.efficiency[:outcomes, None, None] * mixed)
        return load((effects, self.counts.ravel(), np.arange(rows).repeat(outcomes) * (outcomes > 1)))

    def matrix(self):
        singles = np.zeros((len(self.kets), self.detectors * self.kets.shape[1]))
        return np.column_stack([self.time, singles, self.counts, self.kets.reshape(len(self.kets), -1)])

    def conf(self):
        return {"Crosstalk": self.crosstalk.tolist(), "Efficiency": self.efficiency.tolist()}


@st.composite
def apparatuses(draw):
    qubits, detectors = draw(st.integers(1, 3)), draw(st.integers(1, 2))
    rng = np.random.default_rng(draw(st.integers(0, 2**30)))
    rows, dimension = draw(st.integers(3, 12)), 2**qubits
    time = rng.uniform(1, 4, rows) if draw(st.booleans()) else np.ones(rows)
    crosstalks = [
        np.eye(dimension),
        reduce(np.kron, np.eye(2) + rng.uniform(0, 0.2, (qubits, 2, 2))),
        np.eye(dimension) + rng.uniform(0, 0.1, (dimension, dimension)),
    ]
    return Apparatus(
        kets=rng.uniform(-0.7, 0.7, (rows, qubits, 2, 2)) @ [1, 1j],
        counts=rng.integers(1, 500, (rows, detectors**qubits)),
        time=time,
        intensity=time * rng.uniform(0.9, 1.1) * (1 + time / 50) if draw(st.booleans()) else np.ones(rows),
        efficiency=rng.uniform(0.5, 1, dimension) if draw(st.booleans()) else np.ones(dimension),
        crosstalk=crosstalks[draw(st.integers(0, 2))],
    )


def as_python(one, folder, _):
    return load(saved(folder, kwiat_text(one.matrix().tolist(), one.intensity.tolist(), **one.conf())))


def as_website(one, folder, _):
    def cell(value):
        return f"{value.real}{'+-'[int(value.imag < 0)]}i{abs(value.imag)}" if value.imag else str(value.real)

    rows = ",".join(f"[{','.join(map(cell, row))}]" for row in one.matrix())
    conf = "".join(f"conf.{key.lower()}={value};\r\n" for key, value in one.conf().items())
    data = saved(folder, f"tomo_input=[{rows}];\r\nintensity={one.intensity.tolist()};")
    return load(data, conf=saved(folder, conf + "conf.rhostart=];", "conf"))


def as_columns(one, folder, rng):
    cells = [[f"{value.real}{value.imag:+}i" for value in row] for row in one.matrix()]
    conf = "\n".join(f"conf['{key}'] = {value}" for key, value in one.conf().items())
    conf = saved(folder, f"{conf}\nintensity = {one.intensity.tolist()}", "conf")
    return load(saved(folder, table_text(cells, rng.choice([",", ";", "\t"]))), conf=conf)


def as_json(one, folder, rng, unknown_key=None):
    qubits, states, entries = one.kets.shape[1], {}, []
    efficiency = np.ones((2 * qubits,) * qubits)
    for row, counts in enumerate(one.counts.tolist()):
        for outcome, (count, (bits, kets)) in enumerate(zip(counts, one.outcomes(row), strict=False)):
            names = [f"{row}-{qubit}-{bit}" for qubit, bit in enumerate(bits)]
            states |= {name: list(map(str, ket * 3)) for name, ket in zip(names, kets, strict=True)}
            used = [qubit + qubits * bit for qubit, bit in enumerate(bits)]
            efficiency[tuple(used)] = one.efficiency[outcome]
            entry = {"basis": names, "counts": [0] * qubits + [count], "detectors_used": used}
            entry |= {"integration_time": one.time[row], "relative_intensity": one.intensity[row]}
            entries.append(entry | ({unknown_key: rng.uniform(1, 2)} if unknown_key else {}))
    rng.shuffle(entries)
    document = {"data": entries, "measurement_states": states, "n_qubits": qubits}
    document |= {"n_detectors_per_qubit": one.detectors, "crosstalk": one.crosstalk.tolist()}
    return load(saved(folder, json.dumps(document | {"relative_efficiency": efficiency.tolist()})))


@settings(derandomize=True, database=None, deadline=None, max_examples=20)
@given(one=apparatuses(), seed=st.integers(0, 2**30))
def test_every_spelling_gives_the_likelihood_of_the_apparatus(tmp_path_factory, one, seed):
    folder, rng, expected = tmp_path_factory.mktemp("kwiat"), np.random.default_rng(seed), one.expected()
    for written in (as_python, as_website, as_columns, as_json):
        assert same_likelihood(written(one, folder, rng), expected), written.__name__
    try:
        data = as_json(one, folder, rng, unknown_key="gate")
    except InputError as error:
        assert "gate" in str(error)
    else:
        assert same_likelihood(data, expected)
        assert "gate" in " ".join(data.conventions)
    one.kets[..., 0] = one.kets[..., 0].conj()
    assert not same_likelihood(as_python(one, folder, rng), expected)
