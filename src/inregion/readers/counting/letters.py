"""The rule that no column of measurement letters is left unused: it may be a party, and so a whole qubit."""

from collections.abc import Iterator

import numpy as np

from inregion.arrays import Array
from inregion.readers.columns.names import is_unnamed, sounds_like, words
from inregion.readers.columns.numbering import is_constant_within, numbered
from inregion.readers.counting.rows import Rows
from inregion.readers.messages import RECIPES, quoted
from inregion.readers.options import Options
from inregion.readers.records import Bases, Column, Dense, Products
from inregion.readers.tables.cells import is_figure, letters, pauli, projector

_SAMPLE = 100
_BOTH_STATES = ("HV", "DA", "RL", "LR", "PM", "+-")


def may_be_party(column: Column, rows: Rows, options: Options) -> bool:
    """Whether it holds letters, which say more than the columns that were read."""
    if options.process and sounds_like(column.name, "gate"):
        return False
    if options.process and is_constant_within(rows.input, column.codes):  # such as the basis of the input
        return False
    return _holds_letters(column, options) and ("" in column.texts or not _restates(column, rows))


def is_named_as_party(column: Column, rows: Rows) -> bool:
    """Like Alice or photon 2, or like A beside B."""
    measured = {words(name) for name, role in rows.records.roles if role in ("projector", "basis")}
    name = words(column.name)
    is_word = sounds_like(name, "party") and len(name) > 1 and not name.isdigit()
    is_word = is_word or not {"alice", "bob"}.isdisjoint(name.split())
    return is_word or bool(measured and measured | {name} <= {"a", "b", "c"})


def remedy_for_letters(column: Column, rows: Rows, options: Options, tells_repeats_apart: bool) -> str:
    roles = dict(rows.records.roles)
    role = "projector" if "projector" in roles.values() else "basis"
    parties = "+".join(name for name in roles if name == column.name or roles[name] == role)
    is_whole = all(map(options.alphabet.split if options.alphabet else letters, column.texts))
    fits_the_role = options.alphabet or all(map(pauli if role == "basis" else projector, column.texts))
    held = "holds measurement letters" if _holds_letters(column, options) else "is named like a party"
    said = f"the column {quoted(column.name)} {held}, and was not read. If it is a party, "
    if not (is_whole and fits_the_role) or role not in roles.values():
        said += f"write its letter in every row, as in {RECIPES}"
    else:
        said += f"give {options.offer(columns=f'{role}={parties}')}"
    if not tells_repeats_apart:
        return f"{said}. If it is a remark, give {options.offer(ignore=column.name)}"
    if "" in column.texts or (not is_whole and _holds_letters(column, options)):
        return said
    said += f". If it tells states apart, split them with load_series and {options.offer(by=column.name)}"
    if sounds_like(column.name, "sample", "repetition") and len(column.texts) < 4:
        said += f", or add them up on purpose with {options.offer(pool=column.name)}"
    return said


def _holds_letters(column: Column, options: Options) -> bool:
    texts = [text for text in column.texts[:_SAMPLE] if text]
    found = {letters(text) for text in texts} - {"", "AM", "PM"}
    if options.alphabet:
        is_numbering = sounds_like(column.name, "repetition", "index") and all(map(is_figure, texts))
        found = {
            text for text in texts if text in options.alphabet.kets or (letters(text) and not is_numbering)
        }
        found = set() if is_numbering else found
    is_named_so = sounds_like(column.name, "party") or is_unnamed(column)
    stands_once = is_named_so and column[0].isalpha() and column[0].isupper() and len(texts) == 1
    return (
        column.varies
        and 2 * len(found) > len({text.upper() for text in texts})
        and (len(found) > 1 or stands_once)
    )


def _restates(column: Column, rows: Rows) -> bool:
    """Whether it only gives another name to what each row measured, or to one party's share in that."""
    if len(numbered(rows.cell, column.codes)[1]) > rows.cell.max() + 1:
        return False
    if isinstance(rows.records.measured, Products) and all(
        pauli(text)
        or all(letters(text)[at : at + 2] in _BOTH_STATES for at in range(0, len(letters(text)), 2))
        for text in column.texts
    ):
        return True  # the bases of the projectors
    return any(
        len(np.unique(key)) == len(numbered(key, column.codes)[1]) == len(column.texts) for key in _keys(rows)
    )


def _keys(rows: Rows) -> Iterator[Array]:
    measured = rows.records.measured
    yield from (rows.cell, rows.setting)
    if rows.records.inputs and not isinstance(measured, Dense):
        yield numbered(measured.choices)[0]
    if not isinstance(measured, Dense):
        yield from measured.choices.T
    if isinstance(measured, Bases):
        yield numbered(measured.outcomes)[0]
        yield from measured.outcomes.T
        yield from (numbered(*pair)[0] for pair in zip(measured.choices.T, measured.outcomes.T, strict=True))
