"""Any name as LaTeX, with nothing but pdflatex's own fonts and no package."""

import re
import unicodedata

from inregion.report.printable import printable


def _commands(letters: str, names: str, pattern: str) -> dict[str, str]:
    return {letter: pattern % name for letter, name in zip(letters, names.split(), strict=True)}


_MATHS, _TEXT = r"\ensuremath{\%s}", r"\%s{}"
_SPELLED = {
    **{each: f"\\{each}" for each in "#%&_{}"},
    **{each: f"{each}{{}}" for each in "-'`!?,"},  # these would join the next sign in a ligature
    **_commands(
        "\\^~<>|", "textbackslash textasciicircum textasciitilde textless textgreater textbar", _TEXT
    ),
    **_commands("ßæÆœŒøØłŁı–—…", "ss ae AE oe OE o O l L i textendash textemdash dots", _TEXT),
    **_commands("‘’“”", "textquoteleft textquoteright textquotedblleft textquotedblright", _TEXT),
    **_commands("αβγδεζηθικλ", "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda", _MATHS),
    **_commands("μνξπρςστυφχψω", "mu nu xi pi rho varsigma sigma tau upsilon varphi chi psi omega", _MATHS),
    **_commands("ΓΔΘΛΞΠΣΥΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega", _MATHS),
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **_commands(
        "ϕϵϑ$±∓×·⊗⊕√†", "phi epsilon vartheta mathdollar pm mp times cdot otimes oplus surd dagger", _MATHS
    ),
    **_commands("⟨⟩≤≥≈≠∞→←↑↓", "langle rangle leq geq approx neq infty to gets uparrow downarrow", _MATHS),
    '"': r"\texttt{\char34}",
    "−": r"\ensuremath{-}",
    "⁄": "/",
    "°": r"\ensuremath{^\circ}",
    "′": r"\ensuremath{'}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_SHIFTS = {"<super>": "textsuperscript", "<sub>": "textsubscript"}


def as_text(name: str) -> str:
    """It prints as it is written. A letter that the fonts lack prints as its code, such as [U+5149]."""
    return "".join(map(_letter, unicodedata.normalize("NFC", printable(name))))


def as_key(name: str) -> str:
    r"""As one types it in the arguments of \inregion."""
    return re.sub(r"[\\#%&${}^~]|(?<= ) ", r"\\\g<0>", printable(name))


def as_maths(numbers: str) -> str:
    """Of what `rounding` writes."""
    powers = re.sub(r"e([+-]?\d+)", lambda found: rf"\times10^{{{int(found[1])}}}", numbers)
    return powers.replace("±", r"\pm")


def _letter(letter: str) -> str:
    if letter in _SPELLED or letter.isascii():
        return _SPELLED.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if marks and all(each in _ACCENTS for each in marks):
        text = r"\i" if base == "i" else _letter(base)
        for each in marks:
            text = f"\\{_ACCENTS[each]}{{{text}}}"
        return text
    plain = unicodedata.normalize("NFKC", letter)  # such as 2 for ², and the Greek letter for the micro sign
    if plain == letter:
        return f"[U+{ord(letter):04X}]"
    shift = _SHIFTS.get(unicodedata.decomposition(letter).partition(" ")[0])
    return f"\\{shift}{{{as_text(plain)}}}" if shift else as_text(plain)
