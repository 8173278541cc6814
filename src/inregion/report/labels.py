"""Users' labels as names of files and as cells of a spreadsheet, where they must stay text and distinct."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

LONGEST_NAME = 60

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_PLAIN = re.compile(r"[\w+-]([\w.+ -]*[\w+-])?", re.ASCII)
_DIGEST = re.compile(r"~[0-9a-f]{8}$")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?", re.IGNORECASE)  # Windows has no such files


def is_number(label: str) -> bool:
    return bool(_NUMBER.fullmatch(label))


def file_names(labels: Iterable[str], taken: Iterable[str] = ()) -> dict[str, str]:
    """A plain label is its own name. Any other is made plain, and ends in ~ and a digest of itself.

    The names differ from each other and from `taken`, even where the file system ignores letter case.
    """
    labels = list(labels)
    uses = Counter(each.lower() for each in (*labels, *taken))

    def name(label: str) -> str:
        is_plain = len(label) <= LONGEST_NAME and _PLAIN.fullmatch(label) and not _DEVICE.fullmatch(label)
        if is_plain and uses[label.lower()] == 1:
            return label
        return _made_plain(label)

    return {label: name(label) for label in labels}


def is_file_name_of(name: str, shown_labels: Iterable[str]) -> bool:
    """Whether `file_names` gives it to one of these labels, in which unprintable letters are escaped."""
    return any(
        name in (label, _made_plain(label)) or ("\\" in label and _DIGEST.search(name))
        for label in shown_labels
    )


def _made_plain(label: str) -> str:
    stem = re.sub(r"[^\w+-]", "_", label[:LONGEST_NAME], flags=re.ASCII) or "_"
    return f"{stem}~{hashlib.sha256(ascii(label).encode()).hexdigest()[:8]}"


def as_cell(label: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking the text for a formula."""
    needs_mark = label.lstrip().startswith(("=", "+", "-", "@", "'")) or label.startswith(("\t", "\r", "\n"))
    return f"'{label}" if needs_mark and not is_number(label) else label
