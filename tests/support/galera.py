"""A real Galera cluster of three MariaDB nodes, on loopback."""

import os
import shutil
import tempfile
from pathlib import Path

from tests.support.mariadb import MariaDB
from tests.support.system import eventually, free_port, missing, require

PROVIDER = Path("/usr/lib/galera/libgalera_smm.so")
USER = "mysql" if os.geteuid() == 0 else None  # The state transfer's rsync does not serve as root.


class Node(MariaDB):
    def __init__(self, folder, install):
        for each in (folder, folder / "data"):
            each.mkdir()
            if USER:
                shutil.chown(each, USER)
        super().__init__(folder, USER, install)
        self.group_port = free_port()

    def join(self, peers):
        provider = {
            "gmcast.listen_addr": f"tcp://127.0.0.1:{self.group_port}",
            "ist.recv_addr": f"127.0.0.1:{free_port()}",
            "gcache.size": "16M",
        }
        self.start(
            "--wsrep-on=ON",
            f"--wsrep-provider={PROVIDER}",
            "--wsrep-provider-options=" + ";".join(f"{key}={value}" for key, value in provider.items()),
            "--wsrep-cluster-address=gcomm://" + ",".join(f"127.0.0.1:{peer.group_port}" for peer in peers),
            f"--wsrep-node-address=127.0.0.1:{self.group_port}",
            f"--wsrep-sst-receive-address=127.0.0.1:{free_port()}",
            "--binlog-format=ROW",
        )
        eventually(lambda: self.status("wsrep_local_state_comment") == "Synced", 60, "the node is synced")

    def status(self, name):
        with self.connect() as connection, connection.cursor() as cursor:
            cursor.execute("SHOW STATUS LIKE %s", [name])
            return cursor.fetchone()[1]


class Galera:
    def __init__(self):
        if not PROVIDER.exists():
            missing("galera-4 is not installed")
        require("rsync")
        self.folder = Path(tempfile.mkdtemp(prefix="galera-"))
        self.nodes = []

    def __enter__(self):
        try:
            if USER:
                shutil.chown(self.folder, USER)
            for number in range(3):
                self.nodes.append(node := Node(self.folder / f"node{number}", install=number == 0))
                node.join(self.nodes[:-1])
        except BaseException:
            for log in self.folder.glob("*/server.log"):
                print(log.read_text()[-3000:])
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for node in self.nodes:
            if node.process:
                node.process.kill()
                node.process.wait()
        shutil.rmtree(self.folder)

    def is_whole(self):
        wanted = {"wsrep_cluster_size": "3", "wsrep_local_state_comment": "Synced"}
        return all(node.status(name) == value for node in self.nodes for name, value in wanted.items())

    def new_database(self):
        """A URL for each node, which names that node first and then the others."""
        name = self.nodes[0].new_database().rpartition("/")[2]
        hosts = [f"127.0.0.1:{node.port}" for node in self.nodes]
        return [f"mysql://root@{','.join(hosts[first:] + hosts[:first])}/{name}" for first in range(3)]
