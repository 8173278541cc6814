"""quantities.csv, quantities.tex and the city plot."""

import csv
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from figure_checks import layout_faults
from shared_files import ROOT

import inregion
from inregion.cli.main import main
from inregion.report.city import city_plots
from inregion.report.facts import facts, opened
from inregion.report.manuscript import quantities_csv, quantities_tex
from inregion.report.manuscript.escaping import _SPELLED, as_key
from inregion.report.rounding import interval, measured, rounded

needs_latex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext"
)
NAMES = [
    "a_b&c%",
    r"\input{x}\\",
    "[*]#1$^^5c~",
    "Φ+ ψ",
    "Müller é²",
    "光",
    "a b",
    "a  b",
    '--<|>"',
    "\x1b\n",
]


@pytest.fixture(scope="module")
def result():
    return inregion.certify(ROOT / "examples/counts.csv", target="Bell", fast=True)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_numbers(result, **rows):
    """Each row is an estimate, an error and the two ends."""
    blank = facts(result)["quantities"]["purity"]
    keys = ("estimate", "error", "lower", "upper")
    quantities = {name: blank | dict(zip(keys, row, strict=True)) for name, row in rows.items()}
    return facts(result) | {"quantities": quantities}


def compiled(name):
    """The errors, and the text without its spaces."""
    log = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", name], capture_output=True, check=False
    ).stdout
    errors = re.findall(r"^! (.*)", log.decode(errors="replace"), re.MULTILINE)
    text = subprocess.check_output(["pdftotext", "-layout", Path(name).with_suffix(".pdf"), "-"]).decode()
    return errors, "".join(text.split()).replace("−", "-")


def typeset(preamble, body, **files):
    for name, results in files.items():
        Path(f"{name}.tex").write_text(quantities_tex(results), encoding="utf-8")
    source = rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    Path("article.tex").write_text(source, encoding="utf-8")
    return compiled("article.tex")


def test_the_table_holds_every_digit_and_names_stay_text(result):
    header, *rows = csv.reader(quantities_csv(result).splitlines())
    assert header == ["quantity", "estimate", "error", "lower", "upper"]
    assert [row[0] for row in rows] == result["quantity"].values.tolist()
    assert np.array([row[1:] for row in rows], float).T.tolist() == [
        result[key].values.tolist() for key in header[1:]
    ]
    named = quantities_csv({"=1+1": with_numbers(result, **{"-a,b": [None] * 4})})
    assert list(csv.reader(named.splitlines())) == [
        ["experiment", *header],
        ["'=1+1", "'-a,b", "", "", "", ""],
    ]


@needs_latex
def test_numbers_are_rounded_as_in_the_report_and_the_file_compiles_alone(result):
    row = facts(result)["quantities"]["fidelity"]
    parts = {key: rounded(row[key], row["error"]) for key in ("estimate", "error", "lower", "upper")}
    parts["value"] = measured(row["estimate"], row["error"])
    parts["interval"] = interval(row["lower"], row["upper"], row["error"])
    body = "".join(rf"(\inregion{{fidelity}}{{{key}}})($\inregion{{fidelity}}{{{key}}}$) " for key in parts)
    errors, text = typeset(r"\input{quantities}", body, quantities=result)
    assert errors == []
    assert text.startswith("".join(f"({each})" * 2 for each in parts.values()).replace(" ", ""))
    errors, text = compiled("quantities.tex")
    assert errors == [] and f"95%intervalfidelity{parts['value']}{parts['interval']}".replace(" ", "") in text


@needs_latex
def test_any_name_is_found_and_stays_text(result):
    named = {
        name: with_numbers(result, **{name: [each, 0.5, each - 1, each + 1]})
        for each, name in enumerate(NAMES)
    }
    signs = "".join(_SPELLED) + "ñçőṩµ₁½\u0301"
    named |= {signs[start:][:20]: with_numbers(result, x=[None] * 4) for start in range(0, len(signs), 20)}
    body = "".join(rf"(\inregion[{{{as_key(name)}}}]{{{as_key(name)}}}{{estimate}}) " for name in NAMES)
    body += r"\begin{table}[h]\caption{(\inregion[a\_b\&c\%]{a_b&c\%}{upper})}"
    body += r"\inregiontable\end{table}\listoftables"
    for _ in range(2):  # the second run reads the caption back
        errors, text = typeset(r"\input{q}", body, q=named)
        assert errors == []
    assert text.startswith("".join(f"({each}.00)" for each in range(len(NAMES))))
    assert text.count("(1.00)") == 3
    for shown in ("b&c%", r"\input{x}\\", "[*]#1$", "Φ+ψ", "[U+5149]", '--<|>"', r"\x1b\n"):
        assert shown in text
    assert "Type 3" not in subprocess.check_output(["pdffonts", "article.pdf"], text=True)


@needs_latex
def test_nothing_doubtful_passes_for_a_plain_number(result):
    rows = {
        "top": [1, 0.01, 0.962, 1],
        "zero": [0, 0.01, 0, 0.03],
        "open": [None] * 4,
        "tiny": [3e-19, 1e-20, 0, 1e-18],
    }
    body = "".join(rf"(\inregion[a]{{{name}}}{{estimate}})" for name in [*rows, "typo"])
    errors, text = typeset(
        r"\input{q}",
        body + r"\inregion[a]{top}{mean}\inregion{top}{error}",
        q={"a": with_numbers(result, **rows)},
    )
    assert text.startswith("(≥0.962)(≤0.030)(undetermined)(30.0×10-20)(??)")
    assert [each.partition("Error: ")[2].split()[0] for each in errors] == [
        "[a]{typo}{estimate}",
        "[a]{top}{mean}",
        "[]{top}{error}",
    ]


@needs_latex
def test_several_files_never_answer_for_each_other(result):
    files = {"one": result, "two": result.assign(estimate=result["estimate"] - 0.001), "scan": {"5": result}}
    preamble = r"\input{one}\def\inregionname{b}\input{two}\def\inregionname{c}\input{scan}\input{one}"
    body = "".join(rf"(\inregion{name}{{fidelity}}{{estimate}})" for name in ("", "[b]", "[c/5]"))
    errors, text = typeset(preamble, body + r"\par\inregiontable[b]", **files)
    first, second = (
        rounded(each["estimate"][0].item(), result["error"][0].item()) for each in (result, files["two"])
    )
    assert errors == [] and text.startswith(f"({first})({second})({first})") and f"fidelity{second}" in text
    errors, text = typeset(r"\input{one}\input{two}", r"\inregion{fidelity}{estimate}")
    assert "differs between" in errors[0] and first not in text and second not in text


@pytest.mark.slow
@needs_latex
def test_the_manuals_example_compiles():
    manual = (ROOT / "docs/manuscript.md").read_text("utf-8")
    shutil.copytree(ROOT / "examples", "examples")
    for line in re.findall(r"^inregion (certify .*)", manual, re.MULTILINE):
        assert main(line.split()) == 0
    exec(re.search(r"^```python\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)[1], {})
    assert "TrueType" in subprocess.check_output(["pdffonts", "city.pdf"], text=True)
    single = opened("bell/region.nc")
    (example,) = re.findall(r"^```latex\n(\\documentclass.*?)^```", manual, re.MULTILINE | re.DOTALL)
    Path("article.tex").write_text(example, encoding="utf-8")
    errors, text = compiled("article.tex")
    assert (
        errors == []
        and measured(single["estimate"][0].item(), single["error"][0].item()).replace(" ", "") in text
    )
    assert "Type 3" not in subprocess.check_output(["pdffonts", "article.pdf"], text=True)


def with_matrix(result, dims, letters, matrix, target):
    kept = result.drop_dims(["row", "column"])
    parts = {
        f"{name}_{part}": (("row", "column"), getattr(np, part)(values))
        for name, values in {"rho_ml": matrix, "target": target}.items()
        for part in ("real", "imag")
    }
    return kept.assign(parts).assign_attrs(
        subsystems=dims, letters=letters, dimension=len(matrix), dimensions_spanned=len(matrix) ** 2
    )


@pytest.mark.parametrize(
    ("dims", "letters", "names"),
    [
        ("2", "early late", "early late"),
        ("2 2", "H V", "HH HV VH VV"),
        ("2 2", "$a^ late", "$$ $l l$ ll"),
        ("2 3", "", "00 01 02 10 11 12"),
    ],
)
def test_the_city_has_the_files_letters_and_bars_of_the_right_height(result, dims, letters, names):
    size = len(names.split())
    matrix, target = np.zeros((2, size, size), complex)
    matrix[0, 0], matrix[0, 1], matrix[1, 0], target[1, 1] = 0.8, -0.2j, 0.2j, 1
    figure = city_plots(with_matrix(result, dims, letters, matrix, target))["city"]
    assert layout_faults(figure) == []
    heights = []
    for axes in figure.axes:
        assert [each.get_text() for each in axes.texts[-2 * size :: 2]] == names.split()
        faces = axes.collections[1]
        edges = np.array([path.vertices[3] - path.vertices[0] for path in faces.get_paths()])
        is_upright = np.isclose(edges[:, 0], 0) & (edges[:, 1] > 1e-9)
        heights.append(
            list(zip(edges[is_upright, 1], faces.get_facecolors()[is_upright, 3] > 0, strict=True))[::2]
        )
    unit = heights[0][1][0]
    found = [[(round(height / unit, 6), is_filled) for height, is_filled in each] for each in heights]
    assert found == [[(0.8, True), (1, False)], [(0.2, True), (0.2, True)]]
