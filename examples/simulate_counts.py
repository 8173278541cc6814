"""Print counts.csv: an imperfect Bell pair, simulated in the nine Pauli bases with 1,000 copies each.

python examples/simulate_counts.py > examples/counts.csv
"""

from itertools import product

import numpy as np

from inregion.data.model import projectors
from inregion.paper.simulation.measurements import PAULI_BASES, pauli_measurement
from inregion.seeds import generator

SEED, COPIES = 0, 1000
PHASE, WHITE_NOISE = 0.2, 0.04

pair = projectors([1, 0, 0, np.exp(1j * PHASE)]) / 2
state = (1 - WHITE_NOISE) * pair + WHITE_NOISE * np.eye(4) / 4
# Rounded, because the last digit differs between processors and can change a draw.
probabilities = pauli_measurement(2).probabilities(state).reshape(-1, 4).round(12)
table = generator(SEED, "example").multinomial(COPIES, probabilities)

print("basis,00,01,10,11")
for basis, counts in zip(product(PAULI_BASES, repeat=2), table, strict=True):
    print("".join(basis), *counts, sep=",")
