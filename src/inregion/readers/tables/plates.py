"""The angles of a quarter-wave and a half-wave plate for each party, before a polariser that passes H."""

import re

import numpy as np

from inregion.arrays import Array
from inregion.data.model import projectors
from inregion.readers.columns.numbering import numbered, ranks
from inregion.readers.messages import ONE_SETTING, quoted
from inregion.readers.options import Options
from inregion.readers.records import Column, Products, Records
from inregion.readers.tables.amounts import read_amounts
from inregion.readers.tables.finding_inputs import refuse_input_plates
from inregion.readers.tables.parties import order_of, paired
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.table import Table
from inregion.readers.tables.values import small_numbers


def read_plates(table: Table, roles: Roles, options: Options) -> Records:
    options.refuse_all_but("circular", "plates", "columns")
    pairs = paired(table, roles["qwp"], roles["hwp"])
    if "qwp" not in roles.named:
        refuse_input_plates(table)
        pairs.sort(key=lambda pair: min(map(table.columns.index, pair)))
    roles["qwp"] = [quarter for quarter, _ in pairs]
    retardance = 1j if options.circular == "plus" else -1j
    factors, choices = [], []
    for pair in pairs:
        quarter, half = (_angles(table, column) for column in pair)
        chosen, first = numbered(ranks(quarter), ranks(half))
        plates = _plate(quarter[first], retardance), _plate(half[first], -1)
        earlier, later = plates if options.plates == "qwp-hwp" else plates[::-1]
        factors.append(projectors((later @ earlier)[:, 0].conj()))  # the ket that they turn into H
        choices.append(chosen)
    first_met, then = options.plates.upper().split("-")
    said = [
        f"Light meets the {first_met}, then the {then}, then a polariser that passes H, which is |0⟩.",
        "Angles are those of the fast axes, from H towards D, in degrees unless a column's name says rad. "
        f"At 0 the QWP is diag(1, {'i' if options.circular == 'plus' else '−i'}).",
        *[order_of(roles["qwp"])] * (len(pairs) > 1),
        ONE_SETTING,
    ]
    return read_amounts(table, roles).records(
        table, roles, Products(factors, np.stack(choices, axis=1)), *said
    )


def _angles(table: Table, column: Column) -> Array:
    """In radians."""
    angles = small_numbers(table, column, -720, 720, "an angle")
    if re.search(r"(?<![a-z])rad(ians?)?(?![a-z])", column.name.lower()):
        return angles
    if 0 < np.abs(angles).max() < 6.3 and not re.search("deg|°", column.name.lower() + column[0]):
        raise table.refusal(
            f"the angles in {quoted(column.name)} are too small for degrees; "
            "write (rad) after the name if they are radians, and (deg) if they are not"
        )
    return np.radians(angles)


def _plate(angles: Array, slow_phase: complex) -> Array:
    fast = projectors(np.stack([np.cos(angles), np.sin(angles)], axis=1))
    return fast + slow_phase * (np.eye(2) - fast)
