"""Print gate.csv: a noisy CZ gate, simulated with six inputs a qubit and 500 copies in each Pauli basis.

python examples/simulate_gate.py > examples/gate.csv
"""

from itertools import product

import numpy as np

from inregion.data.model import projectors
from inregion.paper.simulation.measurements import PAULI_BASES, pauli_measurement
from inregion.seeds import generator

SEED, COPIES = 0, 500
PHASE, WHITE_NOISE = 0.15, 0.03  # a stray Z rotation of the second qubit; the process fidelity is 0.9664
INPUTS = {"0": (1, 0), "1": (0, 1), "+": (1, 1), "-": (1, -1), "+i": (1, 1j), "-i": (1, -1j)}

rng, measurement = generator(SEED, "gate example"), pauli_measurement(2)
gate = np.diag([1, 1, 1, -1]) @ np.kron(np.eye(2), np.diag([1, np.exp(1j * PHASE)]))

print("input,basis,00,01,10,11")
for first, second in product(INPUTS, repeat=2):
    output = projectors(gate @ np.kron(INPUTS[first], INPUTS[second]))
    state = (1 - WHITE_NOISE) * output / output.trace() + WHITE_NOISE * np.eye(4) / 4
    # Rounded, because the last digit differs between processors and can change a draw.
    table = rng.multinomial(COPIES, measurement.probabilities(state).reshape(-1, 4).round(12))
    for basis, counts in zip(product(PAULI_BASES, repeat=2), table, strict=True):
        print(f"|{first} {second}>", "".join(basis), *counts, sep=",")
