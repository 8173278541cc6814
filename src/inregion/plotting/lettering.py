"""The room that text takes in the present style."""

import re
from typing import Literal

from matplotlib import rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

Size = Literal[
    "axes.titlesize",
    "axes.labelsize",
    "xtick.labelsize",
    "ytick.labelsize",
    "legend.fontsize",
    "legend.title_fontsize",
]
_WORD = r"(?:\\\$|\$[^$]*\$|[^ ])+"  # a formula is never broken


def points(size: Size) -> float:
    return FontProperties(size=rcParams[size]).get_size_in_points()


def line_height(size: Size) -> float:
    """In inches."""
    return 1.35 * points(size) / 72


def width_of(text: str, size: Size) -> float:
    """In inches. Formulas are measured as plain letters, since typesetting them is slow."""
    plain = re.sub(r"\\math[a-z]+|\\[,!]|(?<!\\)\$|[{}^]|_(?=[\\{])", "", text)
    font = FontProperties(size=points(size))
    lines = re.sub(r"\\[a-z]+", "o", plain).split("\n")
    return 1.04 / 72 * max(text_to_path.get_text_width_height_descent(x, font, False)[0] for x in lines)


def wrapped(text: str, inches: float, size: Size) -> str:
    """Broken after commas and semicolons if that is enough, and else between words."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for piece in _pieces(paragraph, inches, size):
            if lines[-1] and width_of(f"{lines[-1]} {piece}", size) > inches:
                lines.append("")
            lines[-1] = f"{lines[-1]} {piece}".lstrip()
    return "\n".join(lines)


def _pieces(paragraph: str, inches: float, size: Size) -> list[str]:
    if width_of(paragraph, size) <= inches:
        return [paragraph]
    clauses: list[list[str]] = [[]]
    for word in re.findall(_WORD, paragraph):
        clauses[-1].append(word)
        if word[-1] in ",;":
            clauses.append([])
    pieces = []
    for words in filter(None, clauses):
        pieces += [" ".join(words)] if width_of(" ".join(words), size) <= inches else words
    return pieces
