"""The density matrix, as far as the counts determine it and a reader can take it in."""

from itertools import combinations_with_replacement, product

import numpy as np

from inregion.arrays import Array
from inregion.report.answer import Table, is_complete
from inregion.report.facts import Facts, space_of
from inregion.report.printable import printable
from inregion.report.rounding import UNKNOWN, measured

LARGEST_PRINTED = 4  # the dimension up to which the whole matrix fits a terminal
LISTED_ELEMENTS = 6
LONGEST_TICK = 5  # letters


def shown_parts(facts: Facts) -> Array:
    """Re and Im (2, D, D) of the ML state. NaN marks what another state that fits as well would change."""
    parts = _parts(facts, "ml")
    if is_complete(facts):
        return parts
    return np.where(np.isnan(_parts(facts, "estimate")), np.nan, parts)


def level_names(facts: Facts) -> list[str]:
    """In the file's own letters, such as HH, HV, VH and VV, or else in digits."""
    space, letters = space_of(facts), facts["letters"]
    if len(letters) < max(space.dims):
        return space.level_names()
    separator = "," if max(map(len, letters)) > 1 else ""
    return [printable(separator.join(each)) for each in product(*(letters[:size] for size in space.dims))]


def short_level_names(facts: Facts) -> list[str]:
    """For the ticks of a plot. Long words become their initials, or digits if those are alike."""
    names, initials = level_names(facts), [each[0] for each in facts["letters"]]
    if max(map(len, names)) <= LONGEST_TICK:
        return names
    return level_names(facts | {"letters": initials * (len(set(initials)) == len(initials))})


def largest_in_blocks(values: Array, block: int) -> Array:
    """A smaller matrix (..., n, n), with the element of the largest size from each block."""
    beyond = -values.shape[-1] % block
    padded = np.pad(values, [(0, 0)] * (values.ndim - 2) + [(0, beyond)] * 2)
    size = padded.shape[-1] // block
    blocks = padded.reshape(*values.shape[:-2], size, block, size, block)
    highest, lowest = blocks.max(axis=(-3, -1)), blocks.min(axis=(-3, -1))
    return np.where(highest >= -lowest, highest, lowest)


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
    names = level_names(facts)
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
    names, table = level_names(facts), [["", "real part", "imaginary part"]]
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
