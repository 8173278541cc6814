"""JSON, or a dict as Python prints it. The text is respelled as JSON and never executed."""

import json
import re
from contextlib import suppress
from typing import Any

from inregion.errors import InputError
from inregion.readers.parsing.text import check_length, is_json, parse_json

_ASSIGNED = re.compile(r"((?:\s|#.*+)*+)(?!tomo_input|conf)[A-Za-z_]\w*+ *= *(?=\{|\[\s*\{)")
_WRAPPED = re.compile(r"\b(?:np|numpy)\.\w+\(([^()]*)\)"), re.compile(r"Counter\((\{[^{}]*\})\)")
_TOKEN = re.compile(
    r"""("(?:[^"\\\n]|\\.)*+")|'([^'\\\n]*+)'|(?:#|//).*+|,(?=(?:\s|#.*+)*+[}\]])"""
    r"|([+-]?[0-9]++|\([^()\n]*+\))(?= *:)"  # a number or a tuple as a key
    r"|\b(True|False|None)\b|([()])"
)
_SPELLING = {"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}


def is_literal(text: str) -> bool:
    return is_json(text) or bool(_ASSIGNED.match(text))


def parse_literal(text: str) -> Any:
    check_length(len(text))
    with suppress(InputError):  # a fault that the new spelling does not mend is found again
        return parse_json(text)
    if match := _ASSIGNED.match(text):
        text = match[1] + text[match.end() :]
    for wrapped in _WRAPPED:
        text = wrapped.sub(r"\1", text)
    return parse_json(_TOKEN.sub(_respelled, text))


def _respelled(match: re.Match[str]) -> str:
    double, single, key, word, bracket = match.groups()
    if single is not None or key:
        return json.dumps(key or single)
    return double or _SPELLING.get(word or bracket, "")
