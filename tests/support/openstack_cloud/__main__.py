"""Start and stop the test cloud, or run a command in its network."""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack

from . import control
from .layout import State


def parse(words):
    split = words.index("--") if "--" in words else len(words)
    parser = argparse.ArgumentParser(
        prog=f"python -m {__package__}",
        usage="%(prog)s up|down|restart SERVICE...|run [--state DIR] [-- COMMAND...]",
        description=__doc__,
    )
    parser.add_argument("action", choices=["up", "down", "restart", "run"])
    parser.add_argument("services", nargs="*", help="for restart: core-1, edge-1, neutron, nova-api...")
    parser.add_argument("--state", metavar="DIR", default=os.environ.get("SLICEWRIGHT_TEST_CLOUD"))
    arguments = parser.parse_intermixed_args(words[:split])
    arguments.command = words[split + 1 :]
    if bool(arguments.command) != (arguments.action == "run"):
        parser.error("run, and only run, takes a command, after --")
    if bool(arguments.services) != (arguments.action == "restart"):
        parser.error("restart, and only restart, takes the names of services")
    if not arguments.state and arguments.action != "run":
        parser.error(f"{arguments.action} needs --state DIR")
    return arguments


def run(folder, command):
    with ExitStack() as cleanup:
        state = State(folder or cleanup.enter_context(tempfile.TemporaryDirectory(prefix="cloud-")))
        if not control.init_pid(state):
            cleanup.callback(control.down, state)
            control.up(state, outlive_caller=False)
        # No proxy can be reached from in there, and the caller's own cloud must not be mixed in.
        kept = {
            name: value
            for name, value in os.environ.items()
            if not name.lower().endswith("_proxy") and not name.startswith("OS_")
        }
        enter = ["nsenter", f"--net=/proc/{control.init_pid(state)}/ns/net", "--"]
        child = subprocess.Popen([*enter, *command], env=kept | state.client_environment())
        # The terminal interrupts the command too, which needs the cloud while it tidies up.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        status = child.wait()
        return status if status >= 0 else 128 - status


def main():
    arguments = parse(sys.argv[1:])
    try:
        if arguments.action == "run":
            return run(arguments.state, arguments.command)
        state = State(arguments.state)
        if arguments.action == "down":
            control.down(state)
        elif arguments.action == "restart":
            control.restart(state, *arguments.services)
        elif not control.init_pid(state):
            control.up(state)
    except control.CloudError as error:
        print(f"test cloud: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
