"""users add, list, remove, password and token. They work on the database, so no login can make another."""

import getpass
import os
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from slicewright.accounts.identity import Role
from slicewright.cli.output import AsJson, note, print_json, print_table
from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, Problem, decode

if TYPE_CHECKING:
    from slicewright.accounts.store import Accounts, Token

app = typer.Typer(help="Who may log in to the API and the console.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(metavar="NAME")]


@app.command()
def add(
    name: Name,
    role: Annotated[Role, typer.Option(help="An operator may also change things.")] = Role.READ_ONLY,
    no_password: Annotated[bool, typer.Option("--no-password", help="Log in by token alone.")] = False,
) -> None:
    """Add a user. The password is asked for, or read from standard input."""
    with _accounts() as accounts:
        accounts.add(name, role, None if no_password else _read_password())
    print(f"Added {name} ({role}).")


@app.command("list")
def list_(as_json: AsJson = False) -> None:
    """Show the users, and the ids of their tokens."""
    with _accounts() as accounts:
        found = accounts.all()
    if as_json:
        print_json({"users": [asdict(each) for each in found]})
        return
    rows = [
        (
            each.name,
            each.role,
            "yes" if each.has_password else "no",
            ", ".join(map(_token, each.tokens)) or None,
        )
        for each in found
    ]
    print_table(
        ["User", "Role", "Password", "Tokens"], [("admin", "operator", "no", "the home's token file"), *rows]
    )


@app.command()
def remove(name: Name) -> None:
    """Remove a user, whose tokens and sessions end at once."""
    with _accounts() as accounts:
        accounts.remove(name)
    print(f"Removed {name}.")


@app.command()
def password(name: Name) -> None:
    """Set a user's password, which is asked for or read from standard input, and end their sessions."""
    with _accounts() as accounts:
        accounts.set_password(name, _read_password())
    print(f"Set the password of {name}.")


@app.command()
def token(
    name: Name,
    days: Annotated[int | None, typer.Option(min=1, max=36500, help="Let it expire after so many.")] = None,
    revoke: Annotated[str | None, typer.Option(metavar="ID", help="End this token, and make none.")] = None,
) -> None:
    """Make a bearer token for a user."""
    with _accounts() as accounts:
        if revoke is not None:
            accounts.revoke_token(name, revoke)
            print(f"Revoked {revoke}.")
            return
        print(accounts.new_token(name, days and days * 86400))
    note("Only its hash is stored, so it cannot be shown again.")


@contextmanager
def _accounts() -> Iterator["Accounts"]:
    from model_store import StoreError
    from slicewright.accounts.store import Accounts
    from slicewright.settings import load_settings

    if os.environ.get("SLICEWRIGHT_URL"):
        raise Failure("users are managed on the orchestrator's own machine; unset SLICEWRIGHT_URL there")
    home = Home()
    home.create()
    try:
        with closing(Accounts(load_settings(home).database, home.token)) as accounts:
            yield accounts
    except StoreError as error:
        raise Failure(str(error)) from error


def _read_password() -> str:
    if not sys.stdin.isatty():
        lines = decode(sys.stdin.buffer.read(2**16), "standard input").rstrip("\r\n").split("\n")
        if len(lines) > 1:
            raise InputError([Problem("standard input must hold the password alone, on one line")])
        return lines[0]
    typed = getpass.getpass("Password: ")
    if typed != getpass.getpass("Once more: "):
        raise InputError([Problem("the two passwords differ")])
    return typed


def _token(token: "Token") -> str:
    until = time.strftime(" (until %Y-%m-%d)", time.localtime(token.expires)) if token.expires else ""
    return token.id + until
