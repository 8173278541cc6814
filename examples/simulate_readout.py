"""Write misread.csv and calibration.csv: a Bell pair of fidelity 0.97, with readout errors of 2% to 6%.

python examples/simulate_readout.py
"""

from itertools import product
from pathlib import Path

import numpy as np

from inregion.data.model import projectors
from inregion.paper.simulation.measurements import PAULI_BASES, pauli_measurement
from inregion.seeds import generator

SEED, COPIES, WHITE_NOISE = 0, 2000, 0.04
BITS = ("00", "01", "10", "11")
READOUT = np.kron([[0.98, 0.02], [0.05, 0.95]], [[0.97, 0.03], [0.06, 0.94]])  # [prepared, outcome]

rng = generator(SEED, "readout example")
state = (1 - WHITE_NOISE) * projectors([1, 0, 0, 1]) / 2 + WHITE_NOISE * np.eye(4) / 4
ideal = pauli_measurement(2).probabilities(state).reshape(-1, 4)
misread = rng.multinomial(COPIES, ideal @ READOUT)
calibration = rng.multinomial(COPIES, READOUT)

with Path(__file__).with_name("misread.csv").open("w") as file:
    print("basis", *BITS, sep=",", file=file)
    for basis, counts in zip(product(PAULI_BASES, repeat=2), misread, strict=True):
        print("".join(basis), *counts, sep=",", file=file)

with Path(__file__).with_name("calibration.csv").open("w") as file:
    print("prepared,outcome,count", file=file)
    for (prepared, outcome), count in np.ndenumerate(calibration):
        print(BITS[prepared], BITS[outcome], count, sep=",", file=file)
