"""The style's font, cut down to the letters that plots use.

Matplotlib reads a whole TrueType font again for each PDF that embeds it, which takes twice as long as the
drawing. The letters that are left out here still come from the whole font.
"""

import hashlib
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager

from inregion.storage.atomic import replacing

WHOLE, SMALL = "STIXGeneral", "STIXGeneral for inregion"
LETTERS = "".join(map(chr, range(32, 127))) + "−–×…ρλχ⟩"
_FAMILY = 1  # its number among a font's names


@cache
def font_families() -> list[str]:
    """For `font.family`. The file is made once, in Matplotlib's cache."""
    digest = hashlib.sha256(f"{matplotlib.__version__} {LETTERS}".encode()).hexdigest()[:16]
    path = Path(matplotlib.get_cachedir(), f"inregion-{digest}.ttf")
    try:
        if not path.exists():
            _write(path)
        font_manager.fontManager.addfont(path)
    except (OSError, RuntimeError):  # a full disk or a damaged file only costs time
        return [WHOLE]
    return [SMALL, WHOLE]


def _write(path: Path) -> None:
    from fontTools import subset

    options = subset.Options(glyph_names=True, hinting=False, notdef_outline=True)
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=LETTERS)
    whole = Path(matplotlib.get_data_path(), "fonts", "ttf", f"{WHOLE}.ttf")
    with subset.load_font(whole, options) as font, replacing(path) as temporary:
        cutter.subset(font)
        for name in font["name"].names:
            if name.nameID == _FAMILY:
                name.string = SMALL
        font.save(temporary)
