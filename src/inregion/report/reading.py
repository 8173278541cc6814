"""How a file was read, in words."""

import textwrap
from collections.abc import Sequence

from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.errors import InputError
from inregion.report.printable import printable

_WIDTH, _MOST_NAMES = 100, 16


def describe(data: CountData, roles: Sequence[tuple[str, str]]) -> str:
    """`roles` has the name and the role of each column, if the file is a table."""
    names: dict[str, list[str]] = {}
    for name, role in roles:
        names.setdefault(role or "no role", []).append(repr(name))
    columns = {
        role: ", ".join(own[:_MOST_NAMES]) + f" and {len(own) - _MOST_NAMES} more" * (len(own) > _MOST_NAMES)
        for role, own in names.items()
    }
    experiment = {
        "system": f"{data.space.description}, dimension {data.space.system.dimension}",
        "settings": f"{data.setting.max() + 1:,}, with {len(data.counts):,} outcomes in all",
        "counts": f"{data.copies:,.2f}".removesuffix(".00"),
        "span": _span(data),
    }
    lines = []
    for title, entries in (("Columns", columns), ("Experiment", experiment)):
        lines += ["", title] * bool(entries)
        lines += [_wrapped(text, f"  {key:<13}") for key, text in entries.items()]
    lines += ["", "Assumptions"] * bool(data.conventions)
    return "\n".join([*lines, *(_wrapped(sentence, "  - ") for sentence in data.conventions)])


def _span(data: CountData) -> str:
    try:
        spanned, whole = dimensions_spanned(data), data.dimension**2
    except InputError as error:
        return str(error)
    verdict = (
        "complete" if spanned == whole else "incomplete. If you measured a complete set, check the reading"
    )
    return f"{spanned:,} of {whole:,} dimensions, so the measurement is {verdict}"


def _wrapped(text: str, start: str) -> str:
    return textwrap.fill(printable(text), _WIDTH, initial_indent=start, subsequent_indent=" " * len(start))
