"""A user's Matplotlib style file, checked before any work is done."""

import re
from pathlib import Path

from inregion.errors import InputError


def read_style(path: str | None) -> dict[str, str] | None:
    """Its settings, which become a param of the figures: an edit redraws them, and a comment does not."""
    if path is None:
        return None
    try:
        lines = Path(path).read_text("utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not text in UTF-8"
        raise InputError(f"figures.style names {path}, which cannot be read: {reason}") from None
    settings = {}
    for number, line in enumerate(lines, 1):
        if content := re.sub(r'("[^"]*")|#.*', r"\1", line).strip():
            key, _, value = (part.strip() for part in content.partition(":"))
            settings[key] = re.sub(r'^"([^"]*)"$', r"\1", value)
            if fault := _fault(key, settings[key]):
                raise InputError(f"figures.style: line {number} of {path} {fault}")
    if fault := _font_fault(settings):
        raise InputError(f"figures.style: {path} {fault}")
    return settings


def _fault(key: str, value: str) -> str:
    from matplotlib import RcParams  # a config without a style is spared this import

    try:
        parsed = RcParams({key: value})
    except KeyError:
        return f"has {key!r:.60}, which is no setting of Matplotlib; write lines such as `font.size: 10`"
    except (ValueError, TypeError, RuntimeError) as error:
        return f"gives {key} a value that Matplotlib refuses ({error})"
    if key == "text.usetex" and parsed["text.usetex"]:
        return "turns on text.usetex, but the labels are not written for LaTeX; choose a mathtext.fontset"
    return ""


def _font_fault(settings: dict[str, str]) -> str:
    from matplotlib.font_manager import FontProperties, findfont

    from inregion.plotting.style import paper_style

    with paper_style(own=settings):
        font = FontProperties()
        try:
            findfont(font, fallback_to_default=False)
        except ValueError:
            return f"asks for the font {', '.join(font.get_family())}, which is not installed"
    return ""
