"""Try the remedies that a refusal offers, so that one message names all that a file needs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from inregion.errors import InputError
from inregion.readers.messages import AS_PROCESS
from inregion.readers.options import NUMBERS, Options, parse_options

FURTHER = ". That leaves a further question: "
_MOST_STEPS = 3
_TRIAL_NUMBER = 1000  # for one that only the user knows


def completed(
    refusal: str, options: Options, read: Callable[[Options], Any], steps: int = _MOST_STEPS
) -> str:
    """The refusal, followed by those that its offers would meet. Only offers that are whole remain."""
    said = set()
    for offer, keywords in _offers(refusal, options).items():
        if not steps or "by" in keywords:
            continue
        tried = _pasted(options, keywords)
        try:
            read(tried)
        except InputError as error:
            if not _offers(str(error), tried):
                continue
            further = completed(str(error), tried, read, steps - 1)
            options.offered.update(tried.offered)
            whole, *alternatives = _offers(further, tried)
            if alternatives:
                refusal = refusal.replace(
                    offer, " and ".join(f"{key} {value!r}" for key, value in keywords.items())
                )
            else:
                refusal, further = refusal.replace(offer, whole), further.replace(whole, "the options above")
            if further not in said:
                said.add(further)
                refusal += f"{FURTHER}{further}"
    return refusal


def with_process(refusal: str, options: Options, read: Callable[[Options], Any]) -> str:
    """Inputs that were not asked for cause all sorts of refusals, so see whether they are the cause."""
    if options.process or AS_PROCESS in refusal:
        return refusal
    try:
        read(replace(options, process=True, input_alphabet=options.alphabet, offered={}))
    except InputError:
        return refusal
    return f"{refusal}. But if this is process tomography, {AS_PROCESS}"


def _offers(message: str, options: Options) -> dict[str, dict[str, str]]:
    return {offer: keywords for offer, keywords in options.offered.items() if offer in message}


def _pasted(options: Options, keywords: dict[str, str]) -> Options:
    given = {name: value for name, value in keywords.items() if name not in NUMBERS}
    parsed = parse_options(**given)
    changes: dict[str, Any] = {
        name: getattr(parsed, name) if name in given else _TRIAL_NUMBER for name in keywords
    }
    return replace(options, **changes, pasted=keywords, offered={})
