"""Drives the real command line in a home of its own."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from slicewright.client import Client
from slicewright.home import Home
from tests.support.system import missing

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


class Slicewright:
    def __init__(self, folder, settings=None):
        self.folder = folder
        self.home = Home(folder / "home")
        self.environment = os.environ | {"SLICEWRIGHT_HOME": str(self.home.path)}
        if settings is not None:
            self.home.create()
            self.home.settings_file.write_text(json.dumps(settings))

    def run(self, *arguments, code=0, stdin=None):
        """`code=None` takes any exit status."""
        done = subprocess.run(
            [sys.executable, "-m", "slicewright", *map(str, arguments)],
            env=self.environment,
            input=stdin,
            capture_output=True,
            text=True,
        )
        assert code in (None, done.returncode), f"{arguments}\n{done.stdout}\n{done.stderr}\n{self.log()}"
        assert "Traceback" not in done.stderr
        return done

    def json(self, *arguments, code=0):
        return json.loads(self.run(*arguments, "--json", code=code).stdout)

    def file(self, text, name="contracts.yaml"):
        path = self.folder / name
        path.write_text(text)
        return path

    def apply(self, text, *flags):
        return self.json("apply", self.file(text), *flags)["changes"]

    @property
    def api(self):
        return Client(self.home.api_url(), self.home.token())

    def replicas(self):
        """Straight from the API, as a condition is looked at many times."""
        return {
            each["name"]: each
            for service in self.api.get("status")["services"]
            for each in service["replicas"]
        }

    def require_user_plane(self):
        cloud = self.api.get("status")["cloud"]
        if not cloud["user_plane"]:
            missing("; ".join(cloud["missing"]))

    def processes(self):
        """Command lines by pid, of all that this home has started."""
        return processes_naming(self.home.path)

    def log(self):
        return self.home.log_file.read_text()[-3000:] if self.home.log_file.exists() else ""


def processes_naming(path):
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            command, environment = (folder / "cmdline").read_bytes(), (folder / "environ").read_bytes()
        except OSError:
            continue
        if bytes(path) in command + environment:
            found[int(folder.name)] = command.decode(errors="replace").strip("\0").split("\0")
    return found


@contextmanager
def running(folder, contracts=None, settings=None):
    slicewright = Slicewright(folder, settings)
    try:
        slicewright.run("up", "--detach", "--timeout=120", *([contracts] if contracts else []))
        yield slicewright
    finally:
        slicewright.run("down")
