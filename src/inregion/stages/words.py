"""The words of a job's command: `--name=value` is a setting, and `--name FILE ...` are files."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inregion.errors import InputError

_ALWAYS_TEXT = ("experiment", "code")


def word(name: str, value: Any) -> str:
    """A value is written as JSON, but for text that cannot be taken for JSON. None gives no word."""
    if value is None:
        return ""
    plain = isinstance(value, str) and _value(name, value) == value
    return f"--{name}={value if plain else json.dumps(value, sort_keys=True, ensure_ascii=False)}"


def parse(words: Iterable[str]) -> tuple[dict[str, Any], dict[str, list[Path]]]:
    """The settings, and the files by role."""
    settings: dict[str, Any] = {}
    files: dict[str, list[Path]] = {}
    role = None
    for each in words:
        name, has_value, text = each.removeprefix("--").partition("=")
        if each.startswith("--") and has_value:
            settings[name], role = _value(name, text), None
        elif each.startswith("--"):
            role = files.setdefault(name, [])
        elif role is None:
            raise InputError(f"{each} belongs to no option; write --name=value or --name FILE")
        else:
            role.append(Path(each))
    return settings, files


def _value(name: str, text: str) -> Any:
    try:
        return text if name in _ALWAYS_TEXT else json.loads(text)
    except ValueError:
        return text
