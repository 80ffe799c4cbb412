"""A real NSSF process for tests."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from nssf_vnf.client import NssfClient
from nssf_vnf.database import write_table
from nssf_vnf.table import Plane, Replica, Service, SliceTable
from tests.support.system import eventually, free_port, require

ROOT = Path(__file__).parents[2]
MBPS = 1_000_000


class Nssf:
    """`stop` and `start` keep the port, the database and the state."""

    def __init__(self, folder, database=None, **settings):
        folder.mkdir(parents=True, exist_ok=True)
        self.database = database or f"sqlite:///{folder / 'hss.db'}"
        self.target = f"127.0.0.1:{free_port()}"
        self.log = folder / "nssf.log"
        self.config = folder / "nssf.json"
        self.ready_file = folder / "nssf.ready"
        self.process = None
        paths = {"state_dir": str(folder / "nssf-state"), "ready_file": str(self.ready_file)}
        self.config.write_text(
            json.dumps({"database": self.database, "grpc": self.target, **paths, **settings})
        )

    def start(self):
        self.ready_file.unlink(missing_ok=True)
        with self.log.open("a") as log:
            command = [sys.executable, "-m", "nssf_vnf", self.config]
            self.process = subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log)
        eventually(
            lambda: self.ready_file.exists() or self.process.poll() is not None, 60, "the NSSF listens"
        )
        assert self.process.poll() is None, self.log.read_text()

    def stop(self, signal_number=signal.SIGTERM):
        self.process.send_signal(signal_number)
        self.process.send_signal(signal.SIGCONT)  # A test may have frozen it.
        return self.process.wait(60)

    def client(self):
        """A client whose timeout suits a loaded machine."""
        return NssfClient(self.target, timeout=30)

    def push(self, table, subscribers=None):
        """Write a table, and return its version once the NSSF serves it."""
        version = write_table(self.database, table, subscribers)
        with self.client() as client:
            eventually(lambda: client.state(refresh=True).version >= version, what="the NSSF has the table")
        return version


@contextmanager
def running_nssf(tmp_path, table, subscribers=(), database=None, **settings):
    """With None for the table, the database is left as it is."""
    nssf = Nssf(tmp_path, database, **settings)
    if table is not None:
        write_table(nssf.database, table, subscribers)
    try:
        nssf.start()
        yield nssf
    finally:
        if nssf.process:
            nssf.stop(signal.SIGKILL)


def identities(folder):
    """Self-signed certificates and their keys, for the names nssf and mme."""

    def self_signed(name):
        cert, key = folder / f"{name}.crt", folder / f"{name}.key"
        command = [require("openssl"), "req", "-x509", "-nodes", "-newkey", "ec", "-out", cert]
        command += ["-keyout", key, "-pkeyopt", "ec_paramgen_curve:P-256", "-subj", f"/CN={name}"]
        subprocess.run([*command, "-addext", f"subjectAltName=DNS:{name}"], check=True, capture_output=True)
        return SimpleNamespace(cert=cert, key=key)

    return SimpleNamespace(nssf=self_signed("nssf"), mme=self_signed("mme"))


def plane(name, number, *replicas, up=10, down=20):
    """A plane with rates in Mb/s. Replicas are Replica objects or names; by default there is one, NAME-1."""
    members = tuple(
        Replica(replica, f"10.0.{number}.{index}") if isinstance(replica, str) else replica
        for index, replica in enumerate(replicas or [f"{name}-1"], 1)
    )
    return Plane(name, number, up * MBPS, down * MBPS, 2 * down * MBPS, members)


def two_services(*video1_replicas, **settings):
    """Video (number 1; planes 1 and 2) and web (number 2; planes 3 and 4), each with its name as its APN."""
    video = (plane("video1", 1, *video1_replicas), plane("video2", 2, up=15, down=30))
    web = (plane("web1", 3, up=5, down=10), plane("web2", 4, up=2, down=4))
    services = (Service("video", 1, "10.1.0.1", video, "video"), Service("web", 2, "10.1.0.2", web, "web"))
    return SliceTable(services, **settings)
