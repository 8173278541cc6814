"""Rewrite docs/gallery.md, its images and the rule graph from a folder of results: `make gallery`."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
MAX_WIDTH = 1400  # pixels; with a palette, this keeps the images small enough to commit

INTRODUCTION = """# Gallery

Every figure of `make figures`, at the settings of [config/config.yaml](../config/config.yaml) and numbered as
in the paper. `make gallery` rewrites this page. The images here are reduced; the workflow writes vector PDF
and 300 dpi PNG.
"""


def reduce(source: Path) -> None:
    with Image.open(source) as image:
        image.thumbnail((MAX_WIDTH, 10 * MAX_WIDTH), Image.Resampling.LANCZOS)
        reduced = image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        reduced.save(HERE / source.name, optimize=True)


def section(image: Path) -> str:
    target = image.name.split("_")[0]
    title = f"Figure {target.removeprefix('fig').lstrip('0')}"
    caption = (ROOT / "workflow/report" / f"{target}.rst").read_text("utf-8")
    return f"## {title}\n\n![{title}](gallery/{image.name})\n\n{caption}"


def draw_rule_graph() -> None:
    """Of one figure of each kind, since all nineteen would hide the chain, and of a laboratory's article."""
    counts = "data: examples/counts.csv"
    measured = f"experiments={{sampled: {{{counts}}}, fast: {{{counts}, fast: true}}}}"
    targets = ["fig07", "fig11", "fig14", "summary", "lab_article"]
    command = [sys.executable, "-m", "snakemake", *targets, "--rulegraph", "--config", measured]
    graph = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    graph = re.sub(r'color = "[^"]*"', 'color = "#0072B2"', graph)
    subprocess.run(["dot", "-Tsvg", "-o", HERE / "rule_graph.svg"], input=graph, check=True, text=True)


def main(results: Path) -> None:
    images = sorted(results.glob("figures/fig*.png"))
    if not images or not (results / "summary.md").exists():
        sys.exit(
            f"{results} lacks its figures or its summary. Run `make figures`, or name a folder in RESULTS."
        )
    for old in HERE.glob("fig*.png"):
        old.unlink()
    for image in images:
        reduce(image)
    summary = re.sub(r"<!--.*-->\n", "", (results / "summary.md").read_text("utf-8"))
    sections = [INTRODUCTION, *map(section, images), re.sub(r"^#", "##", summary, flags=re.MULTILINE).strip()]
    (HERE.parent / "gallery.md").write_text("\n".join(sections) + "\n", "utf-8")
    if shutil.which("dot"):
        draw_rule_graph()
    else:
        print("The rule graph is left as it was: it needs Graphviz.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
