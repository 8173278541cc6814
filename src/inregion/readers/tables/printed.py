"""Counts as a loop printed them: `XX: 00: 487, 01: 12`, or `XX {'00': 487, '01': 12}`."""

import re

import numpy as np

from inregion.errors import InputError
from inregion.readers.messages import quoted
from inregion.readers.parsing.text import check_length
from inregion.readers.records import Column
from inregion.readers.tables.grid import column_of
from inregion.readers.tables.table import VALUE, Table

_OUTCOME = r"""['"|]?([01][01 ]*+|[+-][-+1]*+)['">⟩]?"""
_PAIR = re.compile(rf"{_OUTCOME}[ \t]*+[:=][ \t]*+(?:np\.\w++\()?([^\s,;:=(){{}}]++)\)?[ \t,;]*+")
_LINE = re.compile(
    r"""(.{0,80}?)(?<![A-Za-z])([IXYZixyz]++)['"]?(?:[ \t]*+(?:[:=,;]|-+>|→)[ \t]*+|[ \t]++)(?:Counter\()?"""
    rf"(\{{?[ \t]*+(?:{_PAIR.pattern})++\}}?)[)\s,;]*+"
)


def printed_table(text: str) -> Table | None:
    """None for any other text. Words before the basis become the column 'heading'."""
    opening = [_LINE.fullmatch(line) for line in text[: 2**16].split("\n")[:100]]
    if not any(match and len(_PAIR.findall(match[3])) + ("{" in match[3]) > 1 for match in opening):
        return None
    check_length(len(text))
    headings, bases, numbers, sizes, pairs = [], [], [], [], []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip(" \t,;") or line.lstrip().startswith("#"):
            continue
        if match := _LINE.fullmatch(line):
            found = _PAIR.findall(match[3])
            headings.append(match[1].strip(" \t,;:'\""))
            bases.append(match[2])
            numbers.append(number)
            sizes.append(len(found))
            pairs += found
        elif numbers or (_PAIR.search(line) and re.match(r"\W*[IXYZ]+\b", line)):
            raise InputError(
                f"line {number}: {quoted(line.strip())} is not a basis with its counts; write it as "
                "'XZ: 00: 487, 01: 12', or begin the line with # if it is a remark"
            )
    rows = np.arange(len(numbers)).repeat(sizes)
    columns: list[Column] = [column_of("heading", headings).take(rows)] * (len(set(headings)) > 1)
    columns.append(column_of("basis", bases).take(rows))
    columns += [column_of(name, [pair[at] for pair in pairs]) for at, name in enumerate(("outcome", VALUE))]
    return Table(columns, lambda row: f"line {numbers[rows[row]]}", f"line {numbers[0]}", values=columns[-1])
