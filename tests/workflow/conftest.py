import os

import filelock
import pytest
from workflow_project import TARGETS, Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The tiny project after one run, made once for all of pytest's workers. Tests leave it as it is."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    with filelock.FileLock(shared / "finished.lock"):
        project = Project(shared / "finished")
        if not (shared / "finished.done").exists():
            project.run(*TARGETS, cores=2)
            (shared / "finished.done").touch()
    return project


@pytest.fixture
def project(finished, tmp_path):
    """A copy of the finished project, for one test to change."""
    return finished.copy(tmp_path / "project")
