import os
import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import app
from analysis import demo
from analysis.store.files import link_or_copy
from analysis.store.project import Project

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LITHOSCOPE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data, which is not part of the repository."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("LITHOSCOPE_TEST_DATA", default))
    if not folder.is_dir():
        pytest.skip("The public test data is absent; set LITHOSCOPE_TEST_DATA to its folder.")
    return folder


@pytest.fixture
def project(tmp_path):
    """An empty project."""
    return Project(tmp_path / "project", create=True, author="tester")


@pytest.fixture(scope="session")
def demo_field():
    """The truth behind ``demo_project``."""
    from analysis.demo.truth import Field

    return Field()


@pytest.fixture(scope="session")
def demo_project(tmp_path_factory):
    """The demo field, read-only. Name a folder in LITHOSCOPE_TEST_DEMO to keep it between runs."""
    run = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        run = run.parent
    # The lock makes the other workers wait for the first one's build.
    with closing(sqlite3.connect(run / "demo.lock", timeout=600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        path = demo.build(os.environ.get("LITHOSCOPE_TEST_DEMO") or run / "demo-field")
    return Project(path, read_only=True, author="tester")


@pytest.fixture
def demo_copy(demo_project, tmp_path):
    """A demo project of the test's own, to change freely."""
    path = tmp_path / "demo"
    shutil.copytree(demo_project.blobs, path / demo_project.blobs.name, copy_function=link_or_copy)
    shutil.copy(demo_project.journal.path, path)
    return Project(path, author="tester")


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run a ``lithoscope`` command in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            app.main([str(argument) for argument in arguments])
        return Outcome(stopped.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def read_file(tmp_path):
    """Read text or bytes as the importer would a file: ``read_file(text, depth_unit="m")``."""
    from tests.well_files import Read, read_path, write

    return lambda content, name="A-1.txt", **options: Read(
        read_path(write(tmp_path, content, name), **options)
    )
