"""The figures' formats, style and width redraw them, and sample nothing."""

import pytest
from PIL import Image
from workflow_project import TARGETS, of_figure


def test_a_missing_style_is_refused_before_the_work(project):
    project.config["figures"]["style"] = "absent.mplstyle"
    assert "figures.style names absent.mplstyle" in project.run("--dry-run", fails=True)


@pytest.mark.slow
def test_a_new_look_only_redraws(project):
    project.append("my style.mplstyle", "savefig.dpi: 50")
    project.config["figures"] |= {
        "style": "my style.mplstyle",
        "width": "single",
        "case_a": ["inside", "edge"],
    }
    assert project.rerun("fig07") == of_figure(project.files(), "fig07")
    with Image.open(next(project.results.glob("figures/fig07*.png"))) as image:
        assert image.width == 170
    project.append("my style.mplstyle", "# A comment.")
    assert project.planned("fig07") == set()
    project.append("my style.mplstyle", "font.size: 8")
    assert project.planned("fig07") == of_figure(project.files(), "fig07")


@pytest.mark.slow
@pytest.mark.parametrize("formats", [["svg", "pdf"], ["pdf"]])
def test_snakemakes_report_needs_no_png(project, formats):
    project.config["figures"]["formats"] = formats
    assert {file.rsplit(".")[-1] for file in project.rerun(TARGETS[0], "--force")} == set(formats)
    project.run(TARGETS[0], "--report", "report.html")
    assert f"fig07_size_credibility_case_a.{formats[0]}" in (project.folder / "report.html").read_text(
        "utf-8"
    )
