"""Makes the cloud, VTN and Ansible misbehave. A file for each says how, so it works across processes."""

import time
from collections import Counter
from contextlib import contextmanager

MODES = ("fail", "hang", "delay", "mute")
"""`delay` acts at once and answers late. `mute` acts, and then reports a failure."""


class Trouble:
    def __init__(self, folder):
        self.folder = folder / "trouble"
        self.folder.mkdir(exist_ok=True)

    def begin(self, part, mode):
        draft = self.folder / "draft"
        draft.write_text(mode + "\n")
        draft.replace(self.folder / part)

    def end(self, part):
        (self.folder / part).unlink()

    def hits(self):
        """How many calls have met each kind of trouble."""
        file = self.folder / "hits"
        return Counter(file.read_text().splitlines() if file.exists() else ())

    @contextmanager
    def around(self, part, failure):
        """Put it around one call to the part."""
        if mode := self._mode(part):
            with (self.folder / "hits").open("a") as hits:
                hits.write(f"{mode} {part}\n")
        if mode == "fail":
            raise failure
        if mode == "hang":
            self._await_end(part)
        yield
        if mode == "delay":
            self._await_end(part)
        if mode == "mute":
            raise failure

    def _mode(self, part):
        try:
            return (self.folder / part).read_text().strip()
        except FileNotFoundError:
            return None

    def _await_end(self, part):
        while self._mode(part):
            time.sleep(0.02)
