"""JSON objects that remember the line on which they begin, for messages."""

import re
from collections.abc import Callable, Iterator
from typing import Any

Hook = Callable[[list[tuple[str, Any]]], dict[str, Any]]

_UP_TO_A_BRACE = re.compile(r'(?:[^"{}]++|"(?:[^"\\]++|\\.)*+")*+([{}])')


class _Object(dict[str, Any]):
    __slots__ = ("line",)
    line: int


def with_lines(text: str, hook: Hook) -> Hook:
    """An `object_pairs_hook` for `json.loads(text)`, which calls it at each closing brace in turn."""
    lines = _opening_lines(text)

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = _Object(hook(pairs))
        members.line = next(lines)
        return members

    return build


def located(value: object, name: str) -> str:
    """The name of a part of a document, after its line if it came from a file."""
    return f"line {value.line}: {name}" if isinstance(value, _Object) else name


def _opening_lines(text: str) -> Iterator[int]:
    """The first line of each object, in the order in which they close."""
    line, still_open = 1, []
    for match in _UP_TO_A_BRACE.finditer(text):
        line += match[0].count("\n")
        if match[1] == "{":
            still_open.append(line)
        else:
            yield still_open.pop()
