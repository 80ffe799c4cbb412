"""A MariaDB server of the tests' own, on loopback."""

import getpass
import itertools
import subprocess

import pymysql

from tests.support.system import eventually, free_port, require


class MariaDB:
    def __init__(self, folder, user=None, install=True):
        self.process = None
        self.folder = folder
        self.port = free_port()
        self._names = (f"test{number}" for number in itertools.count())
        self._options = [
            "--no-defaults",
            f"--user={user or getpass.getuser()}",
            f"--datadir={folder / 'data'}",
            f"--tmpdir={folder}",  # A server that starts deletes the temporary tables that it finds.
            "--innodb-log-file-size=16M",
            "--innodb-flush-log-at-trx-commit=2",
        ]
        if not install:  # A Galera node gets its data from the cluster.
            return
        command = [require("mariadb-install-db"), *self._options, "--skip-test-db", "--force"]
        subprocess.run(
            [*command, "--auth-root-authentication-method=normal"], check=True, capture_output=True
        )

    def start(self, *options):
        listen = ["--bind-address=127.0.0.1", f"--port={self.port}", "--socket=db.sock"]
        with (self.folder / "server.log").open("a") as log:
            self.process = subprocess.Popen(
                [require("mariadbd"), *self._options, *listen, *options], stdout=log, stderr=log
            )
        eventually(self._answers, 60, "MariaDB answers")

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    def connect(self, database=None):
        return pymysql.connect(
            host="127.0.0.1", port=self.port, user="root", database=database, autocommit=True
        )

    def new_database(self):
        """The SQLAlchemy URL of an empty database."""
        name = next(self._names)
        with self.connect() as connection:
            connection.query(f"CREATE DATABASE {name}")
        return f"mysql+pymysql://root@127.0.0.1:{self.port}/{name}"

    def _answers(self):
        try:
            self.connect().close()
        except pymysql.OperationalError:
            return False
        return True
