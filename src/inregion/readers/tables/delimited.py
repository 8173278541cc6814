"""The grid of CSV, TSV or text in columns."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from inregion.errors import InputError
from inregion.readers.operators.inputs import is_input
from inregion.readers.options import Options
from inregion.readers.parsing.text import pieces
from inregion.readers.tables.cells import is_figure, is_outcome, letters
from inregion.readers.tables.grid import Grid, Row, check_table_size, grid_of

_BLANKS, _GAPS = " ", "  "  # any run of blanks; a run of two or more, so that names may hold one
_SEPARATORS = (",", "\t", ";", "|", ":", "=", _BLANKS, _GAPS)  # in order of preference
# #N/A and #REF! are errors of a spreadsheet, and no comments.
_COMMENT = re.compile(r"^[ \t]*(?:#(?!N/A|[A-Z/0]+[!?])|%|//)(.*)|(?<=[0-9])[ \t]+# [^0-9\n]*$", re.MULTILINE)
_TIME_OF_DAY = re.compile(r"(?<![:0-9])[0-9]{1,2}:[0-5][0-9]:[0-5][0-9](?![:0-9])")
_TRIMMINGS = re.compile(r"(?<=[0-9]) (?:m?s|sec|min)\b|(?<=[A-Z+-]) ?/ ?(?=[A-Z+-])")  # of 10 s and H/V
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 300, 2**16


def split_text(text: str, options: Options | None = None) -> Grid:
    """Split at whichever separator makes the most lines look like data."""
    check_table_size(text.count("\n"), 1)
    sample = _sample(text)
    separator = max(_SEPARATORS, key=lambda separator: _score(sample, separator, options or Options()))
    if separator.strip(" "):
        lines = text.count("\n") + 1
        check_table_size(lines, text.count(separator) // lines)
    grid = grid_of(_split(pieces(text), separator), "line")
    _refuse_swallowed_rows(grid, separator)
    return replace(grid, comments=list(_opening_comments(text, separator)))


def _sample(text: str) -> str:
    lines, size = [], 0
    for line in chain.from_iterable(_COMMENT.sub("", piece).split("\n") for piece in pieces(text)):
        if line.strip():
            lines.append(line if len(line) < 4000 else line[:2000] + line[-2000:])
            size += len(lines[-1])
        if len(lines) == _SAMPLE_LINES or size > _SAMPLE_CHARACTERS:
            break
    # The colons of a time of day separate nothing.
    return _TRIMMINGS.sub("", _TIME_OF_DAY.sub("time", "\n".join(lines)))


def _score(sample: str, separator: str, options: Options) -> tuple[float, int]:
    """How much of the sample is letters and numbers; then, for blanks, how even the widths are."""
    scores, widths = defaultdict[int, float](float), Counter[int]()
    if separator == _BLANKS or separator in sample:
        with suppress(InputError):  # reported when the whole table is split, if this separator wins
            for _, cells in _split([sample], separator):
                filled = [cell for cell in (cell.strip(" \t\"'=") for cell in cells) if cell]
                known = sum(_is_data(cell, options) for cell in filled)
                scores[len(filled)] += (1 + known / len(filled)) * (known > 1) if filled else 0
                widths[len(filled)] += 1
    # A line of a width all its own may be a header that was cut up, like "photon 1, photon 2".
    score = sum(part for width, part in scores.items() if widths[width] > 1) or sum(scores.values())
    return round(score, 6), max(widths.values(), default=0) if separator in (_BLANKS, _GAPS) else len(sample)


def _is_data(cell: str, options: Options) -> bool:
    alphabet = options.alphabet or options.input_alphabet
    return bool(
        is_figure(cell)
        or letters(cell)
        or is_outcome(cell)
        or (alphabet and alphabet.split(cell))
        or (options.process and is_input(cell))
    )


def _split(texts: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = chain.from_iterable(_lines(text, separator) for text in texts)
    reader = csv.reader(lines, delimiter="\t" if separator == _GAPS else separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        raise _unclosed(f"line {start}") from None


def _lines(text: str, separator: str) -> list[str]:
    # A comment may hold an unpaired quotation mark, so it goes before the CSV reader sees it.
    if "#" in text or "%" in text or "//" in text:
        text = _COMMENT.sub("", text)
    if separator == _BLANKS:
        lines = [line.strip() for line in text.replace("\t", " ").split("\n")]
    elif separator == _GAPS:
        lines = [re.sub(r"\s{2,}", "\t", line.strip()) for line in text.split("\n")]
    else:
        lines = text.split("\n")
    return [line + "\n" for line in lines] if '"' in text else lines


def _refuse_swallowed_rows(grid: Grid, separator: str) -> None:
    """A cell may run over several lines, but one that swallows rows of counts is a mistake."""
    for column in grid.columns:
        for code, cell in enumerate(column.texts):
            if "\n" in cell:
                rows = (Row("", tuple(line.split(separator))) for line in cell.split("\n")[1:])
                if any(row.is_labelled_count or len(row.number_columns) > 2 for row in rows):
                    raise _unclosed(grid.place(int((column.codes == code).argmax())))


def _opening_comments(text: str, separator: str) -> Iterator[Row]:
    """NumPy and gnuplot write the header as a comment."""
    for number, line in enumerate(islice(text[:_SAMPLE_CHARACTERS].split("\n"), _SAMPLE_LINES), 1):
        if match := _COMMENT.match(line):
            cells = match[1].split(separator if separator.strip(" ") else None)
            yield Row(f"line {number}", tuple(cell.strip(" \"'") for cell in cells))


def _unclosed(place: str) -> InputError:
    return InputError(f"{place}: a quotation mark is not closed, or a cell is far too long; correct the line")
