"""python -m tests.faults --seed N --rounds N"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DISK_SIZE = "64m"
INSIDE = "SLICEWRIGHT_FAULTS_INSIDE"
UNCOPYABLE = ("*.sock", "*.ctl", "*.mgmt", "*.snoop", "ballast")


def parse():
    parser = argparse.ArgumentParser(prog="python -m tests.faults", description="See docs/faults.md.")
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--rounds", type=int, required=True)
    parser.add_argument("--first", type=int, default=1, help="the number of the first round, for a replay")
    parser.add_argument("--store", choices=["mariadb", "sqlite"], default="mariadb")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    return options


def isolate():
    """Start again in namespaces of our own, where no signal, packet or mount reaches anything else.

    The shell is their first process. It reaps orphans, and all others end with it.
    """
    user = ["--map-root-user"] if os.geteuid() else []
    unshare = ["unshare", *user, "--mount", "--net", "--pid", "--mount-proc", "--kill-child"]
    init = ["sh", "-c", '"$@"; exit $?', "sh"]
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/sbin", "/sbin"])
    environment = os.environ | {INSIDE: "1", "PATH": path, "LOGNAME": "root", "GRPC_ENABLE_FORK_SUPPORT": "0"}
    os.execvpe("unshare", [*unshare, *init, sys.executable, "-m", __package__, *sys.argv[1:]], environment)


def play(options, folder):
    """Return whether every round passed."""
    from tests.faults.plan import draw
    from tests.faults.rounds import started_game

    with started_game(folder, options.store) as game:
        for number in range(options.first, options.first + options.rounds):
            plan, started = draw(options.seed, number, options.store), time.monotonic()
            print(f"round {number}: {', '.join(map(str, plan.faults))}: ", end="", flush=True)
            problems = game.play(plan)
            print(f"{'FAILED' if problems else 'passed'} in {time.monotonic() - started:.1f} s", flush=True)
            if problems:
                print(*problems, *map(repr, plan.faults), *plan.edits, sep="\n", flush=True)
                return False
        print(f"{options.rounds} rounds of seed {options.seed} passed on {options.store}")
        hits = {f"calls that met {name}": count for name, count in game.rig.trouble.hits().items()}
        for name, count in sorted((dict(game.users.counts) | hits).items()):
            print(f"{count:8} {name}")
    return True


def main():
    options = parse()
    if INSIDE not in os.environ:
        isolate()
    folder = Path(tempfile.mkdtemp(prefix="slicewright-faults-"))
    home = folder / "home"
    home.mkdir()
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={DISK_SIZE},mode=700", "state", home], check=True)
    passed = False
    try:
        passed = play(options, folder)
    finally:
        if not passed:
            shutil.copytree(home, folder / "state", ignore=shutil.ignore_patterns(*UNCOPYABLE))
            print(f"The logs and the state are in {folder}")
        subprocess.run(["umount", "--lazy", home], check=True)
    if passed:
        shutil.rmtree(folder)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
