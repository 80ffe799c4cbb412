"""Names, addresses and paths that the cloud's processes agree on."""

import os
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[3]
DEBIAN_PYTHON = "/usr/bin/python3"
SYSTEM_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"

ZONES = {"core-1": "core", "edge-1": "edge"}
MANAGEMENT_CIDR = "172.30.0.0/24"
OUTER_ADDRESS = "172.30.0.1"
OUTER_OWNER = "network:outer"
BRIDGE = "br-int"
REGION = "RegionOne"
ENDPOINTS = {
    "identity": "http://127.0.0.1:5000/v3",
    "compute": "http://127.0.0.1:8774/v2.1",
    "image": "http://127.0.0.1:9292",
    "network": "http://127.0.0.1:9696",
    "placement": "http://127.0.0.1:8778",
}

# The cloud has a /run of its own, in memory, so whatever is kept here ends with it.
SCRATCH = Path("/run/cloud")
MYSQL_SOCKET = SCRATCH / "mysql.sock"
AGENT_SOCKET = SCRATCH / "agent.sock"


def inside(module, *arguments):
    """The command that runs a module of the `inside` package."""
    return [DEBIAN_PYTHON, "-m", f"{__package__}.inside.{module}", *map(str, arguments)]


class State:
    """The folder through which the cloud is seen from outside."""

    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.etc = self.folder / "etc"
        self.log = self.folder / "log"
        self.ovs = self.folder / "ovs"
        self.control = self.folder / "control.sock"
        self.lock = self.folder / "test-cloud.lock"

    @classmethod
    def current(cls):
        return cls(os.environ["SLICEWRIGHT_TEST_CLOUD"])

    @property
    def password(self):
        return (self.etc / "password").read_text()

    def database_url(self, name=""):
        return f"mysql+pymysql://cloud:{self.password}@127.0.0.1/{name}"

    def credentials(self, user):
        return {
            "auth_url": ENDPOINTS["identity"],
            "username": user,
            "password": self.password,
            "project_name": user,
            "user_domain_id": "default",
            "project_domain_id": "default",
        }

    def client_environment(self):
        return {
            "OS_CLIENT_CONFIG_FILE": str(self.etc / "clouds.yaml"),
            "SLICEWRIGHT_TEST_CLOUD": str(self.folder),
            "SLICEWRIGHT_TEST_MYSQL": f"mysql+pymysql://cloud:{self.password}@{OUTER_ADDRESS}:3306",
            "SLICEWRIGHT_TEST_OVSDB": f"unix:{self.ovs / 'db.sock'}",
        }
