"""The cloud and the fabric that the settings choose."""

from typing import Any

from local_testbed.testbed import Capabilities, Testbed
from slicewright.home import Home
from slicewright.settings import Settings
from synchronizers.backends import Cloud, Fabric


class Infrastructure:
    def __init__(self, home: Home, settings: Settings) -> None:
        self.testbed: Testbed | None = Testbed(
            home.testbed,
            mode=settings.cloud.testbed.mode,
            nodes=settings.cloud.testbed.compute_nodes(),
            ports=settings.nssf.ports(),
        )
        self.cloud: Cloud = self.testbed.cloud
        self.fabric: Fabric = self.testbed.fabric
        self.capabilities: Capabilities | None = None

    def start(self) -> None:
        if self.testbed:
            self.capabilities = self.testbed.start()

    def stop(self) -> None:
        """End the testbed. A real cloud's servers go on serving."""
        if self.testbed:
            self.testbed.stop()

    def describe(self) -> dict[str, Any]:
        found = self.capabilities
        return {
            "kind": "local",
            "user_plane": found is None or found.user_plane,
            "rootless": found is not None and found.rootless,
            "missing": list(found.missing) if found else [],
        }
