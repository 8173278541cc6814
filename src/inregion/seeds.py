"""Random streams named after their purpose, so that none depends on the order of jobs."""

import hashlib
import json

import numpy as np


def generator(seed: int, *purpose: str | int) -> np.random.Generator:
    digest = hashlib.sha256(json.dumps([seed, *purpose]).encode()).digest()
    return np.random.Generator(np.random.SFC64(int.from_bytes(digest, "little")))
