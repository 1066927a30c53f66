"""A built wheel, and an install from git, each serve the styled demo from outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from analysis.demo import FIELD_VERSION
from tests.server.client import Client, found_in

ROOT = Path(__file__).parents[2]
PACKAGES = ("analysis", "assets", "components")
JOB_VIEW = {"tab": "sections", "attribute.attribute": "envelope"}


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def pip(*arguments):
    run(sys.executable, "-m", "pip", *arguments, "--no-deps", "--quiet")


@pytest.fixture
def source(tmp_path):
    """The sources as they stand, away from the checkout so that building leaves nothing there."""
    path = tmp_path / "source"
    for name in PACKAGES:
        shutil.copytree(
            ROOT / name, path / name, ignore=shutil.ignore_patterns("__pycache__", ".*")
        )
    for name in ("app.py", "pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, path)
    return path


def wheel_of(source):
    pip("wheel", source, "--wheel-dir", source.parent)
    return next(source.parent.glob("lithoscope-*.whl"))


def repository_of(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed.")
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Source"]):
        run("git", *command, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel_of, repository_of])
def test_an_installed_copy_serves_the_styled_demo(source, demo_copy, tmp_path, package):
    shipped = {p.relative_to(source) for n in PACKAGES for p in (source / n).rglob("*.*")}
    installed, home = tmp_path / "installed", tmp_path / "home"
    pip("install", package(source), "--target", installed, "--no-compile")
    assert [path for path in shipped if not (installed / path).exists()] == []
    (installed / "assets" / "installed.css").touch()  # Shows which copy is serving.
    home.mkdir()
    demo_copy.path.rename(home / f"demo-{FIELD_VERSION}")
    (home / "analysis.py").write_text("raise SystemExit('This is the user’s own script.')", "utf-8")

    command = [shutil.which("lithoscope", path=installed / "bin"), "serve", "--port", "0"]
    environment = os.environ | {"PYTHONPATH": str(installed), "LITHOSCOPE_HOME": str(home)}
    with subprocess.Popen(
        command, cwd=home, env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            user = Client(re.search(r"http://\S+", server.stdout.readline())[0]).open()
            links = re.findall(r'(?:src|href)="/([^"]*)"', user.get().text)
            served = {link.split("?")[0]: user.get(link) for link in links}
            assert {answer.status_code for answer in served.values()} == {200}
            styles = {path.as_posix() for path in shipped if path.suffix in (".css", ".js")}
            assert {"assets/installed.css", *(s for s in styles if s.startswith("assets"))} <= {
                *served
            }
            assert "--accent" in served["assets/frame.css"].text
            assert user.draw(tab="logs")["well"] == "DEMO-1"
            if package is wheel_of:
                job = next(found_in(user.draw(JOB_VIEW)["regions"], ["token"]))
                assert "result" in user.finish(user.start(job))
        finally:
            server.terminate()
    if package is wheel_of:
        study = [command[0], "study", "rock-types", f"demo-{FIELD_VERSION}", "--out", "report"]
        run(*study, cwd=home, env=environment)
        assert "12 types" in (home / "report" / "report.html").read_text("utf-8")
