"""The density matrix, as far as the counts determine it and a reader can take it in."""

from itertools import combinations_with_replacement

import numpy as np

from inregion.arrays import Array
from inregion.report.answer import Table, is_complete
from inregion.report.facts import Facts, space_of
from inregion.report.rounding import UNKNOWN, measured

LARGEST_PRINTED = 4  # the dimension up to which the whole matrix fits a terminal
LISTED_ELEMENTS = 6


def shown_parts(facts: Facts) -> Array:
    """Re and Im (2, D, D) of the ML state. NaN marks what another state that fits as well would change."""
    parts = _parts(facts, "ml")
    if is_complete(facts):
        return parts
    return np.where(np.isnan(_parts(facts, "estimate")), np.nan, parts)


def is_shown(facts: Facts) -> bool:
    real, imaginary = shown_parts(facts)
    np.fill_diagonal(imaginary, np.nan)  # zero for every state
    return bool(np.isfinite([real, imaginary]).any())


def matrix_line(facts: Facts) -> str:
    if not is_shown(facts):
        return "The density matrix is not shown, because the counts do not determine it."
    if not is_complete(facts):
        return f"The maximum-likelihood (ML) density matrix, with {UNKNOWN} for what the counts leave open."
    return f"The maximum-likelihood (ML) density matrix has rank {facts['rank']}."


def matrix_table(facts: Facts) -> Table:
    """The whole of a small matrix, and the largest elements of any other."""
    real, imaginary = shown_parts(facts)
    names = space_of(facts).level_names()
    if len(names) <= LARGEST_PRINTED:
        cells = [list(map(_complex, *row)) for row in zip(real, imaginary, strict=True)]
        return [
            ["", *(f" {name}" for name in names)],
            *([n, *row] for n, row in zip(names, cells, strict=True)),
        ]
    sizes = np.triu(np.hypot(np.nan_to_num(real), np.nan_to_num(imaginary)))
    largest = np.argsort(-sizes, axis=None, kind="stable")[: min(LISTED_ELEMENTS, np.count_nonzero(sizes))]
    rows = [
        [f"⟨{names[row]}|ρ|{names[column]}⟩", _complex(real[row, column], imaginary[row, column])]
        for row, column in zip(*np.unravel_index(largest, sizes.shape), strict=True)
    ]
    return [["largest elements", " ML value"], *rows]


def element_table(facts: Facts) -> Table:
    """The upper triangle with its errors, which fixes the rest. Empty where there are no errors."""
    if facts["rho"]["real"]["estimate"] is None:
        return []
    names, table = space_of(facts).level_names(), [["", "real part", "imaginary part"]]
    for row, column in combinations_with_replacement(range(len(names)), 2):
        real, imaginary = (
            measured(part["estimate"][row][column], part["error"][row][column])
            for part in facts["rho"].values()
        )
        table.append([f"⟨{names[row]}|ρ|{names[column]}⟩", real, "0" if row == column else imaginary])
    return table


def _parts(facts: Facts, key: str) -> Array:
    return np.array([part[key] for part in facts["rho"].values()], float).reshape(
        (2, 1, 1) if facts["rho"]["real"][key] is None else (2, facts["dimension"], -1)
    )


def _complex(real: float, imaginary: float) -> str:
    first = f" {UNKNOWN:6}" if np.isnan(real) else f"{real: z.4f}"
    return first + (f" {UNKNOWN}" if np.isnan(imaginary) else f"{imaginary:+z.4f}i")
