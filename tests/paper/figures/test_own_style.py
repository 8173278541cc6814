"""A user's style file is read as people save it, and a bad one is refused by name."""

import matplotlib
import pytest

from inregion.errors import InputError
from inregion.plotting.lettering import wrapped
from inregion.plotting.own_style import read_style
from inregion.plotting.style import COLUMN, page_width, paper_style


def test_it_is_laid_over_ours_but_leaves_the_width(tmp_path):
    lines = ["# Mine.", "font.size : 11  # larger", "", 'axes.edgecolor: "#112233"', "figure.figsize: 9, 9"]
    (path := tmp_path / "mine.mplstyle").write_text("\r\n".join(lines), "utf-8-sig")
    with paper_style("single", read_style(str(path))):
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["axes.edgecolor"]) == (11, "#112233")
        assert matplotlib.rcParams["xtick.direction"] == "in"
        assert page_width() == COLUMN


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (None, "cannot be read"),
        (b"\xff\xfe\x00", "not text"),
        (b"\nfont.sise: 10", "line 2 .* 'font.sise'"),
        (b"font.size = 10", "no setting"),
        (b"font.size: huge", "gives font.size a value"),
        (b"text.usetex: True", "usetex"),
        (b"font.family: No Such Font", "No Such Font, which is not installed"),
    ],
)
def test_a_bad_one_is_refused_by_name(tmp_path, content, fault):
    path = tmp_path / "mine.mplstyle"
    if content:
        path.write_bytes(content)
    with pytest.raises(InputError, match=fault) as refusal:
        read_style(str(path))
    assert "figures.style" in str(refusal.value) and "mine.mplstyle" in str(refusal.value)


def test_titles_break_after_commas_and_never_inside_a_formula():
    with paper_style():
        assert (
            wrapped(r"$D = 2$, a \$ sign, $M = 8$", 0.6, "axes.titlesize") == "$D = 2$,\na \\$ sign,\n$M = 8$"
        )
        assert wrapped("$D = 2$ and $M = 8$", 0.1, "axes.titlesize") == "$D = 2$\nand\n$M = 8$"
