"""demo, up and down."""

import signal
import threading
from contextlib import suppress
from typing import Annotated

import typer

from slicewright import lifecycle
from slicewright.cli.contracts import Timeout, show_changes
from slicewright.cli.output import AsJson, note, print_json, progress
from slicewright.cli.status import show_status
from slicewright.client import Client
from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, read_text

app = typer.Typer()


@app.command()
def demo(as_json: AsJson = False) -> None:
    """Tell the whole story in a fresh home, with measured figures, and clean up."""
    from slicewright.demo import run_demo

    _interrupt_on(signal.SIGTERM, signal.SIGHUP)
    run_demo(as_json)


@app.command()
def up(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="Contracts or a TOSCA recipe to apply.")
    ] = None,
    detach: Annotated[bool, typer.Option("--detach", "-d", help="Return once all is served.")] = False,
    timeout: Timeout = lifecycle.SETTLE_PATIENCE,
    quiet: Annotated[bool, typer.Option("--quiet", help="Do not wait, and print only errors.")] = False,
    as_json: AsJson = False,
) -> None:
    """Start everything. Without --detach it runs until Ctrl-C."""
    home = Home()
    text = None if file is None else read_text(file)
    if text is not None:
        from slicewright.operator_files import read_for_deployment

        read_for_deployment(text, str(file))  # A bad file starts nothing.

    def serve(client: Client) -> None:
        applied = None if text is None else client.request("POST", "apply", text, name=file)
        if quiet:
            return
        if applied and not as_json:
            show_changes(applied)
        with progress("Starting") as tell:
            status = lifecycle.await_settled(client, timeout, tell)
        (print_json if as_json else show_status)(status)
        if not as_json:
            print(
                f"The console is at {client.url}/. Log in with the token in {home.path / 'token'}.",
                flush=True,
            )

    if url := home.api_url():
        if not detach:
            raise Failure(f"Slicewright is already running in {home.path}; use `apply`, or `down` first")
        serve(Client(url, home.token()))
    elif detach:
        serving = lifecycle.testbed_runs(home)
        client = lifecycle.start_detached(home)
        try:
            serve(client)
        except InputError:
            if not serving:  # A refused file must not end the traffic that flowed before.
                lifecycle.stop(home)
            raise
    else:
        from slicewright.daemon import running

        _interrupt_on(signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        with suppress(KeyboardInterrupt), running(home) as url:
            try:
                serve(Client(url, home.token()))
            except Failure as failure:
                note(f"warning: {failure}")  # The rest serves, and the engine goes on trying.
            threading.Event().wait()


@app.command()
def down() -> None:
    """Stop everything, keeping the state."""
    with progress("Stopping"):
        ran = lifecycle.stop(Home())
    print("Stopped." if ran else "Nothing was running.")


def _interrupt_on(*signals: signal.Signals) -> None:
    """The first such signal unwinds the stack; later ones must not cut the clean-up short."""

    def interrupt(*_: object) -> None:
        for each in signals:
            signal.signal(each, lambda *_: None)
        raise KeyboardInterrupt

    for each in signals:
        if each != signal.SIGHUP or signal.getsignal(each) != signal.SIG_IGN:  # nohup's wish stands.
            signal.signal(each, interrupt)
