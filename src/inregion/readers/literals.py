"""JSON, or a dict as Python prints it. The text is respelled as JSON and never executed."""

import json
import re
from typing import Any

from inregion.errors import InputError
from inregion.readers.text import check_length, is_json, parse_json

_ASSIGNED = re.compile(r"((?:\s|#.*+)*+)(?!tomo_input|conf)[A-Za-z_]\w*+ *= *(?=\{|\[\s*\{)")
_WRAPPED = re.compile(r"(?:np|numpy)\.\w+\(([^()]*)\)|Counter\((\{[^{}]*\})\)")
_TOKEN = re.compile(
    r"""("(?:[^"\\\n]|\\.)*+")|'([^'\\\n]*+)'|#.*+|,(?=(?:\s|#.*+)*+[}\]])|([+-]?[0-9]++)(?= *:)"""
    r"|\b(True|False|None)\b|([()])"
)
_SPELLING = {"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}


def is_literal(text: str) -> bool:
    return is_json(text) or bool(_ASSIGNED.match(text))


def parse_literal(text: str) -> Any:
    check_length(len(text))
    try:
        return parse_json(text)
    except InputError:
        if match := _ASSIGNED.match(text):
            text = match[1] + text[match.end() :]
        respelled = _TOKEN.sub(_respelled, _WRAPPED.sub(lambda match: match[1] or match[2] or "", text))
        if respelled == text and not match:
            raise
    return parse_json(respelled)


def _respelled(match: re.Match[str]) -> str:
    double, single, key, word, bracket = match.groups()
    if single is not None or key:
        return json.dumps(key or single)
    return double or _SPELLING.get(word or bracket, "")
