"""The kets of a symmetric informationally complete measurement, and of mutually unbiased bases."""

from functools import cache

import numpy as np

from inregion.arrays import Array
from inregion.seeds import generator

FIDUCIAL_STARTS = 2000
EXACT = 1e-12  # the largest error of an overlap
IRREDUCIBLE = {2: 0b11, 4: 0b111, 8: 0b1011, 16: 0b10011, 32: 0b100101}  # polynomials that make GF(D)


@cache
def sic_kets(dimension: int) -> Array:
    """(D², D) unit kets with |⟨a|b⟩|² = 1/(D + 1): a fiducial ket under all shifts and phases."""
    from scipy.optimize import least_squares

    levels = np.arange(dimension)
    phases = np.exp(2j * np.pi * np.outer(levels, levels) / dimension)
    shifts = np.array([np.roll(np.eye(dimension), shift, axis=0) for shift in levels])
    moves = (phases[:, None, :, None] * shifts).reshape(-1, dimension, dimension)
    wanted = np.where(np.arange(dimension**2) == 0, 1, 1 / (dimension + 1))

    def errors(parts: Array) -> Array:
        ket = np.ascontiguousarray(parts).view(complex)
        return np.abs(moves @ ket @ ket.conj()) ** 2 - wanted

    def slopes(parts: Array) -> Array:
        ket = np.ascontiguousarray(parts).view(complex)
        overlaps = (moves @ ket @ ket.conj())[:, None]
        return 2 * (overlaps.conj() * (moves @ ket) + overlaps * (ket.conj() @ moves).conj()).view(float)

    rng = generator(0, "sic", dimension)
    for _ in range(FIDUCIAL_STARTS):  # most starts end in a local minimum
        start = rng.standard_normal(2 * dimension) / np.sqrt(2 * dimension)
        found = least_squares(errors, start, slopes, method="lm", ftol=1e-4, xtol=1e-15, gtol=1e-15)
        if np.abs(found.fun).max() < EXACT:
            return moves @ found.x.view(complex)
    raise ArithmeticError(f"no fiducial ket of dimension {dimension} was found")


def mub_kets(dimension: int) -> Array:
    """(D + 1, D, D): bases, their kets, and the amplitudes. D is a prime or a power of two."""
    levels = np.arange(dimension)
    if dimension in IRREDUCIBLE:
        bits = levels[:, None] >> np.arange(dimension.bit_length() - 1) & 1
        forms = np.einsum("xi,aij,xj->ax", bits, _field_forms(dimension), bits)
        turns = (forms[:, None] + 2 * bits @ bits.T) / 4
    else:  # Wootters and Fields
        turns = (np.outer(levels, levels**2)[:, None] + np.outer(levels, levels)) / dimension
    return np.concatenate([np.eye(dimension)[None], np.exp(2j * np.pi * turns) / np.sqrt(dimension)])


def _field_forms(dimension: int) -> Array:
    """(D, n, n) symmetric matrices of bits, any two of which differ by an invertible one.

    Entry (i, j) of matrix a is the lowest bit of a·x^(i + j) in GF(D).
    """
    size, products, lowest = dimension.bit_length() - 1, np.arange(dimension), []
    for _ in range(2 * size - 1):
        lowest.append(products & 1)
        products = np.where(2 * products >= dimension, 2 * products ^ IRREDUCIBLE[dimension], 2 * products)
    return np.transpose(lowest)[:, np.add.outer(range(size), range(size))]
