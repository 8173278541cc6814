"""The layouts of a table, and the choice between them."""

from dataclasses import replace

from inregion.errors import InputError
from inregion.readers.columns.names import sounds_like
from inregion.readers.messages import not_used
from inregion.readers.options import Options
from inregion.readers.records import Records, refuse_faults
from inregion.readers.tables.bases import read_bases
from inregion.readers.tables.expectations import read_expectations
from inregion.readers.tables.matrix import unfold_letters
from inregion.readers.tables.plates import read_plates
from inregion.readers.tables.projectors import read_projectors
from inregion.readers.tables.roles import AMOUNTS, NO_OUTCOMES, Roles
from inregion.readers.tables.runs import unfold_runs
from inregion.readers.tables.shorthand import with_bases_filled_in
from inregion.readers.tables.table import Table
from inregion.readers.tables.wide import unfold_outcomes

# The first layout for whose roles the table has columns reads it.
_LAYOUTS = {
    ("projector",): read_projectors,
    ("qwp",): read_plates,
    ("basis", "outcome"): read_bases,
    ("basis", "expectation"): read_expectations,
}


def read_table(table: Table, options: Options) -> Records:
    table = _one_count_a_row(with_bases_filled_in(table), options)
    roles = Roles(table, options)
    for needed, read in _LAYOUTS.items():
        if all(roles[role] for role in needed):
            try:
                return read(table, roles, options)
            except InputError:  # a faulty cell is the likelier cause
                refuse_faults(table.faults, table.place)
                raise
    if roles["basis"]:
        raise table.refusal(NO_OUTCOMES)
    raise table.refusal("no column says what was measured; name one, as with --columns projector=NAME")


def _one_count_a_row(table: Table, options: Options) -> Table:
    if not table.header or options.columns.keys() & AMOUNTS:
        return table
    reserved = {
        name
        for names in (*options.columns.values(), options.ignore, options.by, options.pool)
        for name in names
    }
    if (unfolded := unfold_outcomes(table)) is not table:
        return unfolded
    for unfolded in (unfold_letters(table), unfold_runs(table, reserved)):
        if unfolded is not table:
            return _without_summaries(unfolded, reserved)
    return table


def _without_summaries(table: Table, reserved: set[str]) -> Table:
    """A total or an average of the columns that were unfolded says nothing new."""
    summaries = [
        one for one in table.columns if sounds_like(one.name, "summary") and one.name not in reserved
    ]
    return replace(
        table,
        columns=[column for column in table.columns if column not in summaries],
        conventions=table.conventions + not_used("column", [column.name for column in summaries]),
    )
