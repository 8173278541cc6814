"""The layouts of a table, and the choice between them."""

from dataclasses import replace

from inregion.errors import InputError
from inregion.readers.columns.names import is_unnamed, sounds_like
from inregion.readers.messages import RECIPES, not_used
from inregion.readers.options import ALL_OTHERS, ROLES, Options
from inregion.readers.records import Column, Records, refuse_faults
from inregion.readers.tables.bases import read_bases
from inregion.readers.tables.expectations import read_expectations
from inregion.readers.tables.matrix import unfold_letters
from inregion.readers.tables.own_labels import read_own_labels
from inregion.readers.tables.plates import read_plates
from inregion.readers.tables.projectors import read_projectors
from inregion.readers.tables.roles import AMOUNTS, NO_OUTCOMES, Roles
from inregion.readers.tables.runs import unfold_runs
from inregion.readers.tables.shorthand import with_labels_filled_in
from inregion.readers.tables.spreadsheet import refuse_uncalculated
from inregion.readers.tables.table import Table
from inregion.readers.tables.wide import unfold_levels, unfold_outcomes

# The first layout for whose roles the table has columns reads it.
_LAYOUTS = {
    ("projector",): read_projectors,
    ("qwp",): read_plates,
    ("basis", "outcome"): read_bases,
    ("basis", "expectation"): read_expectations,
}
_OWN_LAYOUTS = {("projector",): read_own_labels, ("basis",): read_own_labels}


def read_table(table: Table, options: Options) -> Records:
    refuse_uncalculated((one for one in table.columns if not _is_left_out(one, options)), table.place)
    table = _one_count_a_row(with_labels_filled_in(table), options)
    roles = Roles(table, options)
    for needed, read in (_OWN_LAYOUTS if options.alphabet else _LAYOUTS).items():
        if all(roles[role] for role in needed):
            try:
                return replace(read(table, roles, options), roles=roles.of_columns())
            except InputError:  # a faulty cell is the likelier cause
                refuse_faults(table.faults, table.place)
                raise
    if roles["qwp"]:
        options.refuse_all_but("circular", "plates", "columns")
    if roles["basis"]:
        raise table.refusal(NO_OUTCOMES)
    raise table.refusal(
        f"no column says what was measured; name one with columns='projector=NAME' (--columns), "
        f"or see {RECIPES}"
    )


def _is_left_out(column: Column, options: Options) -> bool:
    named = [name for names in options.columns.values() for name in names]
    may_have_role = is_unnamed(column) or column.name in named or sounds_like(column.name, *ROLES, "party")
    return column.name in options.ignore or (ALL_OTHERS in options.ignore and not may_have_role)


def _one_count_a_row(table: Table, options: Options) -> Table:
    if not table.header or options.columns.keys() & AMOUNTS:
        return table
    reserved = {
        name
        for names in (*options.columns.values(), options.ignore, options.by, options.pool)
        for name in names
    }
    if options.alphabet and (unfolded := unfold_levels(table)) is not table:
        return unfolded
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
