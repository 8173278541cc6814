"""Counts without labels: read in the order that the user gives, or else described."""

from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np

from inregion.errors import InputError
from inregion.readers.columns.names import is_unnamed
from inregion.readers.messages import RECIPES, listed, quoted
from inregion.readers.options import Options
from inregion.readers.tables.cells import is_figure, letters, pauli
from inregion.readers.tables.grid import Grid, column_of
from inregion.readers.tables.header import lists_outcomes, table_below
from inregion.readers.tables.marking import as_label
from inregion.readers.tables.table import VALUE, Table, share

GIVE_LABELS = "give the projectors or bases in their order, as labels='HH,HV,…' (--labels HH,HV,…)"


def labelled_table(grid: Grid, options: Options) -> Table:
    """The table with the column that it lacks."""
    labels = [as_label(label, options.alphabet) for label in options.labels]
    for label in labels:
        if not (options.alphabet.split(label) if options.alphabet else letters(label)):
            raise InputError(
                f"labels holds {quoted(label)}, which is neither a projector nor a basis; correct it, or "
                "define it in an alphabet (--alphabet FILE)"
            )
    table = _numbers(grid, len(labels))
    for column in table.columns:
        if share(column, lambda cell: letters(cell).isalpha()) > 0.5:
            raise table.refusal(f"{quoted(column.name)} holds labels already; leave out labels (--labels)")
    levels = options.alphabet.levels if options.alphabet else 2
    parties = len(pauli(labels[0]))
    each, rows, width = levels**parties, len(table), len(table.columns)
    is_bare = all(map(is_unnamed, table.columns)) and all(share(one, is_figure) == 1 for one in table.columns)
    said = ["The labels were given apart from the file, in the order of its numbers."]
    if is_bare and width > 1 and rows * width == each * len(labels) and not options.columns:
        table = table.melted(table.columns, "", [""] * width, VALUE)
        table, rows = replace(table, columns=table.columns[-1:], unfolded=()), rows * width
        said.append("The numbers were read row by row.")
    if rows not in (len(labels), each * len(labels)):
        outcomes = f" of {each} outcomes each" * (each > 1)
        raise table.refusal(
            f"labels lists {len(labels)} labels{outcomes}, but the file has {rows} row(s) of numbers; give "
            "one label for each count of a projector, or for each basis"
        )
    places = np.arange(len(labels)).repeat(rows // len(labels))
    added = [column_of("basis" if parties else "projector", labels).take(places)]
    if parties and rows > len(labels) and len(table.columns) == 1:
        outcomes_of_one = [" ".join(map(str, one)) for one in product(range(levels), repeat=parties)]
        added.append(column_of("outcome", outcomes_of_one * len(labels)))
        said.append("The outcomes of each basis are in rising order, as in 00, 01, 10, 11.")
    return replace(table, columns=[*added, *table.columns], conventions=tuple(said))


def no_labels(grid: Grid, options: Options) -> InputError:
    """The refusal of a grid in which nothing says what was measured."""
    if not any(row.number_columns for row in grid.head):
        labelled = next((row for row in grid.head if row.label_columns), grid.head[0] if len(grid) else None)
        return InputError(
            f"{labelled.place if labelled else 'line 1'}: no counts were found here or below; "
            f"give rows such as 'HV,324' or 'XZ,01,137', or see {RECIPES}"
        )
    table = _numbers(grid, 0)
    texts = [one for one in table.columns if one.varies and share(one, is_figure) < 0.9]
    if texts:
        cell = next((text for text in texts[0].texts if not (is_figure(text) or letters(text))), texts[0][0])
        lacking = "the alphabet lacks; add it" if options.alphabet else (
            "is no label such as HV or XZ; define your own labels with alphabet=FILE (--alphabet FILE)"
        )  # fmt: skip
        return table.refusal(
            f"{quoted(texts[0].name)} holds {quoted(cell)}, which {lacking}, or see {RECIPES}"
        )
    names = f" under {listed((one.name for one in table.columns), 3)}" * bool(table.header)
    remedy = (
        "name their columns, as in columns='projector=A+B' (--columns)" if options.alphabet else GIVE_LABELS
    )
    return table.refusal(
        f"{len(table)} row(s) of numbers{names} have no labels that say what was measured; {remedy}, "
        f"or see {RECIPES}"
    )


def _numbers(grid: Grid, labels: int) -> Table:
    """From the first row that ends like most rows do, in a number."""
    head = grid.head
    shapes = Counter((len(row.filled), row.number_columns[-1]) for row in head[::-1] if row.number_columns)
    if not shapes:
        raise InputError("no counts were found; give a file with one count for each label")
    [((width, last), _)] = shapes.most_common(1)
    start = next(at for at, row in enumerate(head) if len(row.filled) == width and last in row.number_columns)
    numbers = [head[start][at] for at in head[start].number_columns]
    is_heading = len(numbers) > 1 and (lists_outcomes(numbers) or numbers[0] == "00")
    start += is_heading and len(grid) - start == labels + 1 > 1
    has_header = start and len(head[start - 1].filled) >= max(1, width - 1)
    if has_header and width > 1 == len(head[start - 1].filled):  # a title
        has_header = head[start - 1].filled[0] > head[start].filled[0]
    return table_below(grid, start, head[start - 1] if has_header else None)
