"""Other people's machines: their file systems, environments, encodings and Pythons."""

import ast
import hashlib
import os
import shutil
import subprocess
import sys

import pytest
from workflow_project import QUBIT_COUNTS, TARGETS, Project, outputs

from inregion.cli.main import main
from inregion.stages.fingerprint import PACKAGE, fingerprint, meaning

slow = pytest.mark.slow
NO_LOCKS = "#include <errno.h>\nint flock(int file, int operation) { errno = REFUSAL; return -1; }"
IMPORT_EVERYTHING = """
import importlib, pkgutil, sys
import filelock, numba, snakemake.api, xarray  # libraries ask for the name of the system before they import
sys.modules.update(dict.fromkeys(["fcntl", "grp", "pwd", "resource", "termios"]))
import inregion
for module in pkgutil.walk_packages(inregion.__path__, "inregion."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
"""


def python(code, environment=None, interpreter=sys.executable):
    return subprocess.run([interpreter, "-c", code], env=environment, capture_output=True, text=True)


@slow
@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("cc"), reason="needs Linux and a C compiler")
@pytest.mark.parametrize("refusal", ["ENOLCK", "ENOSYS"])
def test_a_file_system_without_locks_will_do(project, tmp_path, refusal):
    library = tmp_path / "no_locks.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", f"-DREFUSAL={refusal}", "-xc", "-o", library, "-"],
        input=NO_LOCKS,
        text=True,
        check=True,
    )
    project.environment["LD_PRELOAD"] = str(library)
    del project.environment["HDF5_USE_FILE_LOCKING"]
    data = str(project.results / "experiments/edge/data.nc")
    for first in ("pass", "import netCDF4"):
        loaded = python(
            f"{first}; import inregion; print(inregion.load({data!r}).copies)", project.environment
        )
        assert float(loaded.stdout or 0) == 1200, loaded.stderr
    (project.results / ".lock").write_text("4321\nanother-login-node\n")  # as a killed run of 1.1.0 left it
    printed = project.run("results/experiments/edge/estimate.nc", "--force")
    assert "results cannot be locked" in printed


@slow
def test_a_dry_run_needs_no_writable_results(project):
    read_only = ("unshare", "-rm", "sh", "-c", 'mount -o bind,ro results results && exec "$@"', "sh")
    if not shutil.which("unshare") or subprocess.run([*read_only, "true"], cwd=project.folder).returncode:
        pytest.skip("needs a mount namespace")
    assert "Nothing to be done" in project.run("--dry-run", *TARGETS, prefix=read_only)
    shutil.rmtree(project.folder / ".snakemake")
    assert "data.nc is read-only and stays" in project.run("--dry-run", *TARGETS, prefix=read_only)


@slow
def test_jupyters_backend_and_an_ascii_locale_have_no_effect(project):
    project.environment |= {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    project.environment |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    project.run("fig01", "summary")
    assert "λ_crit" in (project.results / "summary.md").read_text("utf-8")


def test_a_config_in_another_encoding_is_named(tmp_path):
    project = Project(tmp_path)
    project.config = None
    (tmp_path / "config/config.yaml").write_text("seed: 1 # Müller", "latin-1")
    assert "config/config.yaml is not in UTF-8" in project.run(fails=True)


@pytest.mark.slow
def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    main(["init", "~/project"])
    assert [path.name for path in tmp_path.iterdir()] == ["project"]
    for file, text in (("counts.csv", QUBIT_COUNTS), ("aim.txt", "1\n0")):
        (tmp_path / file).write_text(text)
    lab = {"data": "~/counts.csv", "target": "~/aim.txt"}
    project = Project(tmp_path / "project", {"outdir": "~/out", "experiments": {"lab": lab}})
    printed = project.run("--dry-run", "lab_reports")
    assert str(tmp_path / "out/experiments/lab/uniform/report.html") in outputs(printed)
    assert f"input: {tmp_path}/aim.txt" in printed


@slow
def test_every_module_imports_without_those_that_windows_lacks():
    imported = python(IMPORT_EVERYTHING)
    assert imported.returncode == 0, imported.stderr


def test_the_meaning_of_a_source_text_is_the_same_under_every_python():
    """Python 3.12 gave functions and classes a new field, and writes f-strings anew."""
    source = """class A:\n def f(a, /, *b, c=None): return f'{a!r:>{c}} {b["x"]}'"""
    text = ascii(meaning(ast.parse(source)))
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == "a09aab54dc8d2adb"


@slow
@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13", "3.14"])
def test_the_fingerprint_is_the_same_under_the_other_pythons_on_this_machine(version):
    interpreter = shutil.which(f"python{version}")
    if not interpreter or python("", interpreter=interpreter).returncode:
        pytest.skip(f"needs python{version}")
    modules = [f"inregion.stages.{path.stem}" for path in PACKAGE.glob("stages/[a-z]*.py")]
    code = f"from inregion.stages.fingerprint import fingerprint; print(fingerprint({modules}))"
    found = python(code, os.environ | {"PYTHONPATH": str(PACKAGE.parent)}, interpreter)
    assert found.stdout.strip() == fingerprint(modules), found.stderr
