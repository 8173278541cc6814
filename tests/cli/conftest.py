import shutil

import pytest
from shared_files import ROOT

from inregion.cli.main import main


@pytest.fixture
def counts(tmp_path, monkeypatch):
    """The example file, in an otherwise empty working folder."""
    monkeypatch.chdir(tmp_path)
    return shutil.copyfile(ROOT / "examples" / "counts.csv", tmp_path / "counts.csv")


@pytest.fixture
def command(capsys):
    """Runs `inregion certify` in this process, and returns its status, stdout and stderr."""

    def run(*arguments):
        try:
            status = main(["certify", *map(str, arguments)])
        except SystemExit as leaving:
            status = leaving.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def no_pages(monkeypatch):
    """A state's plots take most of a quick run's time. Its page becomes just the name of its source."""
    for name in ("page_plots", "plot_in_turn", "city_plots"):
        monkeypatch.setattr(f"inregion.cli.single.{name}", lambda result: {})
    monkeypatch.setattr("inregion.cli.single.page", lambda result, plots: result.attrs["source"])
