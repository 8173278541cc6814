"""Pauli strings with their expectation values and shots, as in `XI,0.42,2000`."""

import numpy as np

from inregion.readers.options import Options
from inregion.readers.records import Parities, Records
from inregion.readers.tables.amounts import shots_for
from inregion.readers.tables.cells import pauli
from inregion.readers.tables.parities import PARITIES
from inregion.readers.tables.parties import order_of
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.strings import read_letters
from inregion.readers.tables.table import Table
from inregion.readers.tables.values import small_numbers

_OWN_SHOTS = (
    "The counts are shots × (1 ± expectation)/2. Each row is taken to have shots of its own: "
    "if several were computed from the same shots, the error bars are not right."
)


def read_expectations(table: Table, roles: Roles, options: Options) -> Records:
    options.refuse_all_but("columns")
    if options.lossy:
        raise table.refusal("expectation values do not show what was lost; give counts, or leave out lossy")
    choices = read_letters(table, roles["basis"], pauli, "IXYZ", "Pauli string")
    shots, counted = shots_for(table, roles, "expectation")
    values = small_numbers(table, roles["expectation"][0], -1, 1, "an expectation of raw counts")
    table.blame(
        ~choices.any(axis=1) & (values < 1),
        "the identity has the expectation 1; if I stands for no pulse or rotation before a Z readout, "
        "write Z",
    )
    given = () if roles["shots"] else (f"Each value was taken from {counted}.",)
    rows = np.arange(len(table)).repeat(2)
    return Records(
        Parities(choices[rows], np.tile([0, 1], len(table))),
        (shots[:, None] * (1 + values[:, None] * [1, -1]) / 2).ravel(),
        (PARITIES, order_of(roles["basis"]), _OWN_SHOTS, *given, *table.conventions),
        labels=[column.take(rows) for column in roles.spare],
        faults=[column.take(rows) for column in table.faults],
        place=lambda row: table.place(row // 2),
    )
