"""Pauli strings with one sign for the whole string, as in `XI,-1,212`."""

from inregion.arrays import Array
from inregion.readers.options import Options
from inregion.readers.records import Parities, Records
from inregion.readers.tables.amounts import read_amounts
from inregion.readers.tables.parties import order_of
from inregion.readers.tables.roles import Roles
from inregion.readers.tables.table import Table

PARITIES = "Each Pauli string P is a setting, with the effects (1 ± P)/2; I is the identity."
PULSES = (
    "settings made of I, X and Y alone are usually pulses or rotations before a Z readout, where I "
    "measures Z and X measures ±Y; write the Pauli basis that each measures, with the outcome 0 for its +1 "
    "eigenstate, or define the pulses with alphabet=FILE (--alphabet FILE)"
)


def read_parities(table: Table, roles: Roles, options: Options, choices: Array, outcomes: Array) -> Records:
    options.refuse_all_but("columns")
    amounts = read_amounts(table, roles)
    table.blame(
        ~choices.any(axis=1) & (outcomes == 1) & (amounts.counts > 0),
        f"the identity cannot give -1: {PULSES}",
    )
    return amounts.records(table, roles, Parities(choices, outcomes), PARITIES, order_of(roles["basis"]))
