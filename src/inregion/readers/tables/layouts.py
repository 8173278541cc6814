"""The layouts of a table, and the choice between them."""

from dataclasses import replace

from inregion.errors import InputError
from inregion.readers.columns.names import is_unnamed, sounds_like
from inregion.readers.messages import AS_PROCESS, RECIPES, listed, not_used
from inregion.readers.operators.alphabet import Alphabet
from inregion.readers.options import ALL_OTHERS, INPUT, ROLES, Options
from inregion.readers.records import Column, Records, refuse_faults
from inregion.readers.tables.bases import read_bases
from inregion.readers.tables.expectations import read_expectations
from inregion.readers.tables.finding_inputs import with_inputs_found
from inregion.readers.tables.inputs import has_circular_inputs, with_inputs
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


class OwnLabelsError(InputError):
    """The alphabet was tried for the inputs alone, but it names outputs too."""


def read_table(table: Table, options: Options) -> Records:
    refuse_uncalculated((one for one in table.columns if not _is_left_out(one, options)), table.place)
    if options.process:
        table = with_inputs_found(table, options)
    elif INPUT in options.columns:
        raise table.refusal(f"columns names inputs, so this is process tomography; {AS_PROCESS}")
    table = _one_count_a_row(with_labels_filled_in(table), options)
    roles = Roles(table, options)
    if options.process and not roles[INPUT]:
        raise table.refusal(f"the column {listed(table.inputs)} holds counts, and no inputs; name another")
    if options.input_alphabet and not options.alphabet:
        _refuse_own_labels(roles, options.input_alphabet)
    for needed, read in (_OWN_LAYOUTS if options.alphabet else _LAYOUTS).items():
        if all(roles[role] for role in needed):
            try:
                records = read(table, roles, _for_the_outputs(roles, needed, options))
                if options.process:
                    records = with_inputs(records, table, roles, options)
                return replace(records, roles=roles.of_columns())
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


def _for_the_outputs(roles: Roles, layout: tuple[str, ...], options: Options) -> Options:
    """A layout refuses `circular` if it has no use for it, but the inputs may have one."""
    has_use = layout in (("projector",), ("qwp",)) and not options.alphabet
    if options.circular == "plus" or has_use or not has_circular_inputs(roles, options):
        return options
    return replace(options, circular="plus")


def _refuse_own_labels(roles: Roles, alphabet: Alphabet) -> None:
    """The outputs have the built-in letters only if the alphabet gives none of them another meaning."""
    for role in ("projector", "basis"):
        for cell in (text for column in roles[role] for text in column.texts):
            if any(alphabet.names_basis(label) == (role == "basis") for label in alphabet.split(cell)):
                raise OwnLabelsError


def _is_left_out(column: Column, options: Options) -> bool:
    named = [name for names in options.columns.values() for name in names]
    may_have_role = is_unnamed(column) or column.name in named or sounds_like(column.name, *ROLES, "party")
    return column.name in options.ignore or (ALL_OTHERS in options.ignore and not may_have_role)


def _one_count_a_row(table: Table, options: Options) -> Table:
    if not table.header or options.columns.keys() & AMOUNTS:
        return table
    reserved = {
        name
        for names in (*options.columns.values(), options.ignore, options.by, options.pool, table.inputs)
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
