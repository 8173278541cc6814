"""The one place where bytes become text."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import quoted
from inregion.readers.parsing.json_lines import with_lines

MAX_TABLE_BYTES = 2**28  # a million shots of fifty qubits fit
MAX_TEXT_BYTES = 2**26  # of what is parsed into Python objects: JSON, assignments, a workbook
MAX_CELLS = 2**19  # of a table that is read cell by cell
_PIECE = 2**20
_MARK_UNKNOWN = "inregion.mark_unknown"

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("−–", "-")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_TYPOGRAPHIC = re.compile(f"[{''.join(map(chr, _TYPOGRAPHY))}]+")


def first_bytes(path: Path, size: int = 128) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is a folder or a device; name a file")
        with path.open("rb") as file:
            return file.read(size)
    except FileNotFoundError:
        raise InputError("there is no such file; check the name") from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the name and the permissions") from None


def read_text(path: Path, formats: str, limit: int = MAX_TEXT_BYTES) -> str:
    """The text with Unix line ends and plain spaces. `formats` is the remedy for a binary file.

    No code page is guessed: labels and numbers are ASCII in all of them, so other bytes
    do no harm in a title, and `quoted` names the cause if they turn up in a value.
    """
    encoding = _encoding(first_bytes(path, 200))
    check_length(size := path.stat().st_size, limit)
    if encoding == "utf-8" and b"\0" in first_bytes(path, 2**16).rstrip(b"\0"):  # before its bytes are marked
        raise InputError(f"the format is not recognised; give {formats}")
    text = first_bytes(path, size).decode(encoding, errors=_MARK_UNKNOWN).rstrip("\0")
    if "\0" in text:
        raise InputError(f"the format is not recognised; give {formats}")
    text = plain(text)
    for end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(end, "\n")
    if "```" in text:  # the fence of a block that was pasted from Markdown
        text = re.sub("(?m)^```.*", "", text)
    if not text or text.isspace():
        raise InputError("the file is empty; check that it was saved")
    return text


def _mark_unknown(error: UnicodeError) -> tuple[str, int]:
    """Different bytes stay different, or two samples would get one name. Most code pages share °, ±, µ."""
    assert isinstance(error, UnicodeDecodeError)
    unknown = error.object[error.start : error.end]
    return "".join(
        chr(byte) if chr(byte) in "°±µ" else f"\N{REPLACEMENT CHARACTER}{byte:02X}" for byte in unknown
    ), error.end


codecs.register_error(_MARK_UNKNOWN, _mark_unknown)


def check_length(size: int, limit: int = MAX_TEXT_BYTES) -> None:
    if size > limit:
        raise InputError(
            f"the file exceeds the limit of {limit >> 20} MiB for its kind; "
            "add up the counts of repeated outcomes, and save them as CSV"
        )


def pieces(text: str) -> Iterator[str]:
    """Whole lines, about a megabyte at a time, so that a long text is never copied at once."""
    start = 0
    while (end := text.find("\n", start + _PIECE)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]


def plain(text: str) -> str:
    """Without typographic spaces, apostrophes, minus signs and full-width characters."""
    if text.isascii():
        return text.replace("\x1a", "")
    return _TYPOGRAPHIC.sub(lambda match: match[0].translate(_TYPOGRAPHY), text)


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = content[:200:2], content[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * letters.count(0) < len(letters):
            return encoding
    return "utf-8"


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"the table exceeds the limit of {MAX_CELLS:,} cells; add up the counts of repeated outcomes"
        )


def is_json(text: str) -> bool:
    """Also for JSON that is faulty or cut short, but not for a title such as [2024-05-01]."""
    opening = r'(?:\s|(?://|#).*+)*+(?:\{\s*["}\'(]|\[\s*[\[\]{"])'
    ends = text[:_PIECE].lstrip()[:1], text[-_PIECE:].rstrip()[-1:]
    return bool(re.match(opening, text)) or ends == ("[", "]")


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=with_lines(text, _without_repeats))
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: not valid JSON at column {error.colno} ({error.msg}); "
            "correct it, or save it again with json.dump"
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply or holds an endless number; save it again") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} appears twice in one JSON object; keep one")
    return members
