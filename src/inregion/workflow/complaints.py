"""Pydantic's errors, as lines that name the key and the remedy."""

from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from inregion.errors import InputError
from inregion.workflow.config import UNSWEPT, Config, Experiment, Figures, Points, Section, Sweep

_SECTIONS: dict[str, type[Section]] = {
    "experiments": Experiment,
    "figures": Figures,
    "points": Points,
    "sweeps": Sweep,
}
_REMEDIES = {
    "greater_than": "give a number above {gt:g}",
    "greater_than_equal": "give at least {ge:g}",
    "less_than": "give a number below {lt:g}",
    "less_than_equal": "give at most {le:g}",
    "literal_error": "choose {expected}",
    "too_short": "list at least {min_length}",
    "too_long": "list at most {max_length}",
    "value_error": "{error}",
    "finite": "give a finite number",
    "bool": "give true or false",
    "int": "give a whole number",
    "float": "give a number",
    "string": "give a word or a path",
    "list": "give a list in square brackets",
    "dict": "give indented lines of the form `key: value`",
    "model": "give indented lines of the form `key: value`",
}


def bad_config(faults: Iterable[str]) -> InputError:
    lines = "".join(f"\n  {fault}" for fault in faults)
    return InputError(f"The config cannot be used:{lines}\nconfig/README.md describes every key.")


def nearest(word: str, choices: Iterable[str]) -> str:
    choices = list(choices)
    close = get_close_matches(word.lower(), choices, n=1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices) or 'those you define'}"


def parse(values: Mapping[str, Any]) -> Config:
    """Keys of the top level that are not ours, nor slips for one, are left to the user's own rules."""
    try:
        return Config.model_validate({key: values[key] for key in values if _is_meant_for_us(str(key))})
    except ValidationError as error:
        raise bad_config(map(_complaint, error.errors())) from None


def misplaced(values: Mapping[str, Any]) -> Iterator[str]:
    """A warning for each key of the top level that has a meaning only inside one of our sections."""
    homes: dict[str, type[Section]] = {
        "experiments.NAME": Experiment,
        "figures": Figures,
        "sweeps.NAME": Sweep,
    }
    for key in (key for key in values if key not in Config.model_fields):
        ours = "priors" if key == "prior" else key
        if home := next((home for home, section in homes.items() if ours in section.model_fields), None):
            yield (
                f"inregion ignores `{key}` at the top of the config, and leaves it to your own rules. "
                f"If you meant inregion's key, it belongs at {home}.{ours}."
            )


def _is_meant_for_us(key: str) -> bool:
    if key == "samples":  # near `sampler`, but the commonest key of other workflows
        return False
    alike = [ours for ours in Config.model_fields if abs(len(ours) - len(key)) <= 2]
    return key in ("priors", "prior_scale") or bool(get_close_matches(key.lower(), alike, cutoff=0.75))


def _complaint(error: Mapping[str, Any]) -> str:
    place, kind = error["loc"], error["type"]
    key = ".".join(str(part) for part in place if part != "[key]")
    if kind == "extra_forbidden" and place[0] == "sweeps" and place[-1] in UNSWEPT:
        return f"{key} cannot be swept, because {UNSWEPT[place[-1]]}"
    if kind in ("extra_forbidden", "invalid_key"):
        section = _SECTIONS[place[0]] if len(place) > 1 else Config
        return f"{key} is not a known key; {nearest(str(place[-1]), section.model_fields)}"
    if kind == "missing":
        return f"{key} is missing; add it"
    remedy = _REMEDIES.get(kind) or _REMEDIES.get(kind.split("_")[0])
    value = dict(error["input"]) if isinstance(error["input"], dict) else error["input"]
    return f"{key} is {value!r:.80}; {remedy.format(**error.get('ctx', {})) if remedy else error['msg']}"
