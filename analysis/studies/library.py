"""The built-in studies, and those stored in a project."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.studies.study import Study, parse

BUILT_IN = ("source-rock", "shale-distribution", "vugs", "attenuation", "rock-types")
PREFIX = "studies/"
MOST_CHARACTERS = 200_000


@cache
def _built_in(name: str) -> str:
    return (files("analysis.studies") / "built_in" / f"{name}.toml").read_text("utf-8")


def texts(project: Project) -> dict[str, str]:
    stored = {name: str(value["text"]) for name, value in project.settings(PREFIX).items()}
    return {name: _built_in(name) for name in BUILT_IN} | stored


def find(project: Project, name: str) -> Study:
    known = texts(project)
    if name not in known:
        raise UserError(
            f"There is no study called {name}. Give a .toml file, or one of: {', '.join(known)}."
        )
    return parse(known[name], name)


def read_file(path: Path) -> Study:
    try:
        content = path.read_bytes()
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except OSError as error:
        raise UserError(f"{path} could not be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise UserError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    return parse(text, path.name)


def store(project: Project, name: str, text: str | None) -> None:
    """Keep a study in the project, or remove it with None."""
    if not 0 < len(name) <= 80 or name in BUILT_IN or name.endswith(".toml"):
        raise UserError("Give the study a short name that is not a built-in study's.")
    if text is not None:
        if len(text) > MOST_CHARACTERS:
            raise UserError(f"A study can be up to {MOST_CHARACTERS:,} characters long.")
        parse(text, name)
    verb = "Removed" if text is None else "Saved"
    project.save_setting(
        PREFIX + name, {"text": text} if text else None, f"{verb} the study {name}"
    )
