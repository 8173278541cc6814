"""The dependency lists agree, and `inregion init` harms nothing."""

import re
import tomllib

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from shared_files import ROOT

from inregion.cli.init import write_project
from inregion.errors import InputError

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PROJECT = PYPROJECT["project"]
CONDA_NAMES = {"matplotlib-base": "matplotlib"}


def bounds(lines):
    return {canonicalize_name(each.name): each.specifier for each in map(Requirement, lines)}


def test_the_conda_environment_has_the_dependencies_of_pyproject():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    *from_conda, from_pip = environment["dependencies"]
    listed = bounds(from_conda + from_pip["pip"])
    wanted = bounds([*PROJECT["dependencies"], f"python{PROJECT['requires-python']}", "pip", "immutables"])
    assert environment["channels"] == ["conda-forge", "nodefaults"]
    assert {CONDA_NAMES.get(name, name): bound for name, bound in listed.items()} == wanted


def test_the_lock_file_pins_every_dependency_within_its_bounds():
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    for name, bound in bounds(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]).items():
        versions = [pin.version for each in pins if each.name == name for pin in each.specifier]
        assert versions and all(version in bound for version in versions), name


def test_init_writes_what_the_wheel_ships_and_can_be_repeated(tmp_path):
    for _ in range(2):
        write_project(tmp_path)
        write_project(tmp_path / "lab", lab=True)
    shipped = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert {path.name for path in tmp_path.iterdir()} == set(shipped)
    assert (tmp_path / "config/quick.yaml").read_text() == (ROOT / "config/quick.yaml").read_text()


@pytest.mark.parametrize("file", ["Snakefile", "config"])
def test_init_overwrites_nothing(tmp_path, file):
    (tmp_path / file).write_text("mine")
    with pytest.raises(InputError, match=f"{file} (would be overwritten|is not a folder)"):
        write_project(tmp_path)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {file: "mine"}


@pytest.mark.parametrize("lab", [False, True])
def test_init_writes_every_page_that_its_files_point_to(tmp_path, lab):
    write_project(tmp_path, lab)
    texts = {
        path: path.read_text() for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".png"
    }
    pages = {tmp_path / page for text in texts.values() for page in re.findall(r"docs/\w+\.md", text)}
    for path in tmp_path.rglob("*.md"):
        pages |= {path.parent / link for link in re.findall(r"\]\(([\w./-]+)[#)]", texts[path])}
    assert len(pages) > 10
    assert [page for page in pages if not page.exists()] == []


def test_a_page_of_the_users_own_does_not_stop_init(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/method.md").write_text("mine")
    write_project(tmp_path)
    assert (tmp_path / "docs/method.md").read_text() == "mine" and (tmp_path / "Snakefile").exists()
