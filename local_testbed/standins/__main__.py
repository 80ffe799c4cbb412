"""Runs a stand-in, or talks to the one that runs in DIR."""

import argparse
import json
import os
import sys
from pathlib import Path

from local_testbed.standins import control, instance
from synchronizers.faults import PassingFault


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m local_testbed.standins", description=__doc__)
    parser.add_argument("command", choices=["run", "configure", "ue"])
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.add_argument("rest", nargs=argparse.REMAINDER)
    return parser.parse_args()


def main() -> int:
    arguments = _arguments()
    os.environ["PATH"] = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/sbin", "/sbin"])
    try:
        if arguments.command == "run":
            instance.run(arguments.folder)
        elif arguments.command == "configure":
            changed = control.ask_local(arguments.folder, "configure", config=json.load(sys.stdin))
            print("changed" if changed else "unchanged")
        else:
            from local_testbed.standins import ue

            print(json.dumps(ue.run(arguments.folder, arguments.rest)))
    except (control.Refusal, PassingFault, OSError, ValueError) as error:
        if arguments.command == "ue" and arguments.rest[:1] not in (["exec"], ["watch"]):
            print(json.dumps({"error": str(error)}))
        else:
            print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
