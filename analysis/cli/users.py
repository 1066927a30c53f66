"""``lithoscope users``: the accounts that may sign in to a project."""

import getpass
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from analysis.cli.console import AsJson, ProjectPath, print_json, warn
from analysis.model.errors import UserError
from analysis.store.accounts import Accounts, Role, check_password

Name = Annotated[str, typer.Argument(metavar="NAME", help="Shown beside what they save.")]
_ROLES = "A viewer can look, run and export. An editor can also change the project."


def _accounts(project: Path, create: bool = False) -> Accounts:
    from analysis.store.project import Project

    return Accounts(Project(project, create=create).path)


def _ask_password() -> str:
    """Never an option, which would show in the process list and the shell's history."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    password = getpass.getpass("Password: ")
    if getpass.getpass("Again: ") != password:
        raise UserError("The two passwords differ. Nothing was changed; try again.")
    return password


def add(
    project: ProjectPath,
    name: Name,
    role: Annotated[Role, typer.Option(help=_ROLES)] = Role.VIEWER,
) -> None:
    """Add an account, making the project if it is new.

    The password is asked for, or read from standard input.
    """
    Accounts(project).require_unused(name)
    password = _ask_password()
    check_password(password)
    _accounts(project, create=True).add(name, role, password)
    print(f"Added {name} as {role}.")


def change(
    project: ProjectPath,
    name: Name,
    role: Annotated[Role | None, typer.Option(help=_ROLES)] = None,
    password: Annotated[bool, typer.Option("--password", help="Ask for a new one.")] = False,
) -> None:
    """Give an account another role or password."""
    if not (role or password):
        raise UserError("Say what to change: --role, --password or both.")
    accounts = _accounts(project)
    account = accounts.find(name)
    accounts.change(name, role, _ask_password() if password else None)
    print(f"Changed {account.name}.")


def remove(project: ProjectPath, name: Name) -> None:
    """Remove an account and sign it out. What it saved stays."""
    accounts = _accounts(project)
    accounts.remove(name)
    print(f"Removed {name}.")
    if not accounts.all():
        warn(["That was the last account. A server that is running now lets nobody in."])


def list_accounts(project: ProjectPath, as_json: AsJson = False) -> None:
    """Show the accounts and their roles."""
    accounts = _accounts(project).all()
    if as_json:
        print_json([asdict(account) for account in accounts])
    elif accounts:
        print(*(f"{account.role:7} {account.name}" for account in accounts), sep="\n")
    else:
        print("No accounts: the project can be served on this machine only, or as a --demo.")


def register(commands: typer.Typer) -> None:
    users = typer.Typer(help="Manage who may sign in.", no_args_is_help=True, rich_markup_mode=None)
    for command in (add, change, remove):
        users.command()(command)
    users.command("list")(list_accounts)
    commands.add_typer(users, name="users")
