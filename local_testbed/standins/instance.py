"""What every stand-in shares: its folder, its configuration and its life."""

import importlib
import json
import logging
import threading
import time
from pathlib import Path
from typing import Any, ClassVar

from local_testbed.files import write_json
from local_testbed.standins import control

ROLES = {"dn": "DataNetwork"} | {
    role: role.title()
    for role in ("enb", "mme", "hss", "spgwc", "spgwu", "probe", "breakout", "captions", "firewall")
}

Config = dict[str, Any]


class StandIn:
    """A subclass serves once its `__init__` has returned."""

    needs: ClassVar[dict[str, type]] = {}
    """The keys that its configuration must have."""

    def __init__(self, folder: Path, config: Config) -> None:
        facts = json.loads((folder / "instance.json").read_text())
        self.folder = folder
        self.config = self.checked(config)
        self.address: str = facts["address"]
        self.addresses: dict[str, str] = facts["addresses"]
        self.user_plane: bool = facts["user_plane"]
        self.local_methods: dict[str, Any] = {"configure": self._configure}
        self._configuring = threading.Lock()

    def checked(self, config: Config) -> Config:
        for key, kind in self.needs.items():
            if not isinstance(config.get(key), kind) or not config[key]:
                raise control.Refusal(f"the configuration needs {key} ({kind.__name__})")
        return config

    def apply(self, config: Config) -> None:
        """Put a new configuration in force. `self.config` is still the old one."""

    def recall(self, name: str, default: Any) -> Any:
        """What `remember` stored before the last restart."""
        try:
            return json.loads((self.folder / f"{name}.json").read_text())
        except (OSError, ValueError):
            return default

    def remember(self, name: str, value: Any) -> None:
        write_json(self.folder / f"{name}.json", value)

    def new_recovery_time(self) -> int:
        """Peers tell a restart by this, so it must differ even after one within the same second."""
        started = max(int(time.time()), int(self.recall("started", 0)) + 1)
        self.remember("started", started)
        return started

    def _configure(self, config: Config) -> bool:
        with self._configuring:
            if config == self.config:
                return False
            if config.get("role") != self.config["role"]:
                raise control.Refusal(f"this stand-in's role is {self.config['role']}")
            self.apply(self.checked(config))
            self.config = config
            write_json(self.folder / "config.json", config, durable=True)
            return True


def run(folder: Path) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    config = json.loads((folder / "config.json").read_text())
    if (role := config.get("role")) not in ROLES:
        raise ValueError(f"the role {role!r} is none of {', '.join(ROLES)}")
    stand_in = getattr(importlib.import_module(f"{__package__}.{role}"), ROLES[role])(folder, config)
    control.serve_local(folder, stand_in.local_methods)
    (folder / "ready").touch()
    threading.Event().wait()
