"""Print delays.csv: a Bell pair that dephases as it waits, with 500 copies in each Pauli basis.

python examples/simulate_series.py > examples/delays.csv
"""

from itertools import product

import numpy as np

from inregion.data.model import projectors
from inregion.paper.simulation.measurements import PAULI_BASES, pauli_measurement
from inregion.seeds import generator

SEED, COPIES = 0, 500
DELAYS, DEPHASING_TIME, WHITE_NOISE = (0, 5, 10, 20, 40), 25, 0.02

print("delay,basis,00,01,10,11")
for delay in DELAYS:
    coherence = np.exp(-delay / DEPHASING_TIME)
    pair = ((1 + coherence) * projectors([1, 0, 0, 1]) + (1 - coherence) * projectors([1, 0, 0, -1])) / 4
    state = (1 - WHITE_NOISE) * pair + WHITE_NOISE * np.eye(4) / 4
    # Rounded, because the last digit differs between processors and can change a draw.
    probabilities = pauli_measurement(2).probabilities(state).reshape(-1, 4).round(12)
    table = generator(SEED, f"delay {delay}").multinomial(COPIES, probabilities)
    for basis, counts in zip(product(PAULI_BASES, repeat=2), table, strict=True):
        print(delay, "".join(basis), *counts, sep=",")
