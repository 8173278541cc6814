"""Where the header, the labels, the outcomes and the counts lie in a table."""

import re
from dataclasses import dataclass

from inregion.errors import InputError
from inregion.readers.delimited import Row, label
from inregion.readers.messages import quoted, unused, within
from inregion.readers.numerals import is_number, readings

_COUNT_NAME = re.compile(r"(raw |n ?|num |number of )?(counts?|coinc\w*( counts?)?|cc|clicks|events)|n")
_NOT_COUNTS = re.compile(
    r"probab|percent|%|normali|\brate|hz\b|\bcps\b|(/|per )s(ec|econd)?\b", re.IGNORECASE
)
_OUTCOME_NAME = re.compile(r"outcomes?|results?|bits|bit ?strings?")


@dataclass(frozen=True)
class Layout:
    rows: list[Row]  # the data alone
    label: int
    outcome: int | None  # the column of bits, where each row is one outcome of a basis
    counts: list[int]  # one column, or one for each outcome in binary order
    conventions: tuple[str, ...]


def bits(cell: str) -> str:
    """The cell as an outcome, which may have lost its leading zeros; empty if it is none."""
    match = re.fullmatch("([01]+)(?:[.,]0+)?", cell.replace(" ", "").strip("|>⟩"))
    return match[1] if match else ""


def find_layout(rows: list[Row]) -> Layout:
    start = next(index for index, row in enumerate(rows) if row.is_labelled_count)
    first, column = rows[start], rows[start].label_column
    assert column is not None
    name = label(first[column])
    is_basis = name[0] in "XYZ"
    # A faulty first row must be reported, not taken for a title.
    while (
        start and _resembles(rows[start - 1], first, column) and not _outcome_columns(rows[start - 1], name)
    ):
        start -= 1
    header = _header(rows[:start], first, name)
    data = _without_footer([row for row in rows[start:] if not header or row.cells != header.cells], column)
    others = _other_columns(data, header, column)

    outcome = None
    if not (counts := _outcome_columns(header, name) if header else []):
        outcome = _outcome_column(data, header, others) if is_basis else None
        counts = [_count_column(data, header, [other for other in others if other != outcome], is_basis)]
    spare = [other for other in others if other != outcome and other not in counts]
    names = [
        header[other] for other in spare if header and header[other] and not _is_inert(data, header, other)
    ]
    with within((header or first).place):
        return Layout(data, column, outcome, counts, unused("column", names))


def _resembles(row: Row, first: Row, column: int) -> bool:
    name, *rest = _words(row)
    has_other_separator = label(name) and rest and all(map(is_number, rest))
    return bool(label(row[column]) or has_other_separator) or {*first.number_columns} <= {*row.number_columns}


def _words(row: Row) -> list[str]:
    return re.split(r"[\s,;:|]+", " ".join(row.cells).strip())


def _header(above: list[Row], first: Row, name: str) -> Row | None:
    """The nearest row that names the columns; units may stand between it and the data."""
    for row in above[:-3:-1]:
        if _outcome_columns(row, name) or _named(row, row.filled, _COUNT_NAME):
            return row if len(row.filled) > 1 else None
    return above[-1] if above and set(first.filled[1:]) <= set(above[-1].filled) else None


def _without_footer(rows: list[Row], column: int) -> list[Row]:
    """Drop a closing total, and closing remarks that hold neither a label nor a count."""
    while len(rows) > 1:
        last = rows[-1]
        words = _words(last)
        is_total = words[0].lower() in ("total", "totals", "sum")
        is_remark = not (last.number_columns or label(last[column]) or label(words[0]))
        if not (is_total or is_remark):
            break
        rows.pop()
    return rows


def _other_columns(data: list[Row], header: Row | None, label_column: int) -> list[int]:
    """The columns beside the labels. A cell beyond them is most often half of a number."""
    shortest = min((row for row in data if row.is_labelled_count), key=lambda row: len(row.filled))
    known = set((header or shortest).filled)
    usual = known | set.intersection(*(set(row.filled) for row in data))
    if not header:
        usual |= {
            column for column in data[0].filled if 2 * sum(bool(row[column]) for row in data) > len(data)
        }
    for row in data:
        for column in row.filled:
            stray = column > max(known) if header else column not in usual and is_number(row[column])
            if stray and not row[column].startswith("#"):
                raise InputError(
                    f"{row.place}: {quoted(row[column])} stands in a column of its own. If a comma or a "
                    "space splits a number, write it as 1234.5; otherwise name the column in a header"
                )
    others = sorted(usual - {label_column})
    is_basis = label(shortest[label_column])[:1] in "XYZ"
    for column in others:
        if all(label(row[column]) and (label(row[column])[0] in "XYZ") == is_basis for row in data):
            raise InputError(
                f"{data[0].place}: two columns hold labels; join the qubits' letters, as in 'HV' or 'XZ'"
            )
    return others


def _outcome_columns(row: Row, name: str) -> list[int]:
    """The columns of 00, 01, 10 and 11, if the row is such a header for bases like `name`."""
    found = sorted((int(bits(row[column]), 2), column) for column in row.filled if bits(row[column]))
    complete = [outcome for outcome, _ in found] == list(range(2 ** len(name)))
    return (
        [column for _, column in found] if complete and name[0] in "XYZ" and row.label_column is None else []
    )


def _named(header: Row | None, columns: list[int], pattern: re.Pattern[str]) -> list[int]:
    def words(cell: str) -> str:
        return " ".join(re.findall("[a-z]+", re.split(r"[(\[]", cell.lower())[0]))

    return [column for column in columns if header and pattern.fullmatch(words(header[column]))]


def _outcome_column(data: list[Row], header: Row | None, columns: list[int]) -> int:
    if named := _named(header, columns, _OUTCOME_NAME):
        return named[0]
    scores = {column: sum(bool(bits(row[column])) for row in data) for column in columns}
    if len(columns) < 2 or 2 * max(scores.values()) <= len(data):
        raise InputError(
            f"{(header or data[0]).place}: no outcomes were found; give rows such as 'XZ,01,137', "
            "or a header that lists every outcome, such as 'basis,00,01,10,11'"
        )
    return max(columns, key=scores.__getitem__)


def _count_column(data: list[Row], header: Row | None, columns: list[int], is_basis: bool) -> int:
    candidates = _named(header, columns, _COUNT_NAME) or [
        column for column in columns if any(is_number(row[column]) for row in data)
    ]
    if len(candidates) != 1:
        wanted = "basis,outcome,counts" if is_basis else "projector,counts"
        raise InputError(
            f"{(header or data[0]).place}: {len(candidates)} columns could hold the counts; name one in a "
            f"header such as '{wanted}', and check that no decimal comma splits a number"
        )
    if header and _NOT_COUNTS.search(name := header[candidates[0]]):
        raise InputError(
            f"{header.place}: {quoted(name)} does not sound like counts, and the region depends on their "
            "number; give the events themselves, in a column named 'counts'"
        )
    return candidates[0]


def _is_inert(data: list[Row], header: Row, column: int) -> bool:
    """Whether a column cannot matter: all zero, or one and the same duration."""
    cells = {row[column] for row in data}
    if all(set(readings(cell).values()) == {0} for cell in cells):
        return True
    return len(cells) == 1 and re.search("time|duration|exposure|second", header[column].lower()) is not None
