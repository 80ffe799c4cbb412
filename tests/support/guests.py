"""Small servers for the testbed's own tests. Only the standard library, as any Python must run this."""

import json
import os
import socket
import subprocess
import sys
import threading
from pathlib import Path

from synchronizers.backends import NetworkSpec, ServerSpec

PORT = 7000
IDLE = ["sh", "-c", 'echo $$ >"$0/pid"; touch "$0/ready"; exec sleep 600']
ECHO = [sys.executable, __file__]
SEND = """
import socket, sys
with socket.create_connection((sys.argv[1], int(sys.argv[2])), 20) as link:
    for _ in range(50):
        link.sendall(b"x" * 4000)
        assert link.makefile("rb").read(4000) == b"x" * 4000
"""
NETWORKS = [
    NetworkSpec("ran", "10.0.5.0/24", frozenset({"core"})),
    NetworkSpec("core", "10.0.6.0/23", frozenset({"vault"})),
    NetworkSpec("vault", "10.0.8.16/29"),
]


def spec(name, *networks, command=IDLE, role="plugin", config=(), flavor="m1.medium", **more):
    config = {"command": command, **dict(config)}
    return ServerSpec(name, name, role, networks or ("ran",), config, "image", flavor, **more)


def lay_out(testbed):
    for network in NETWORKS:
        testbed.cloud.ensure_network(network)
    testbed.fabric.wire(NETWORKS)


def inside(testbed, name, *argv):
    return subprocess.run(testbed.cloud.command(name, argv), capture_output=True, text=True, timeout=60)


def echoes(testbed, name, address, port=PORT):
    """Whether 200 kB go there and back by TCP, which needs right checksums and sizes as well as a route."""
    return inside(testbed, name, sys.executable, "-c", SEND, address, str(port)).returncode == 0


def folder_of(server):
    return Path(server.inventory["instance_dir"])


def pid_of(server, file="pid"):
    return int((folder_of(server) / file).read_text())


def echo(link):
    with link:
        while data := link.recv(65536):
            link.sendall(data)


def serve(folder):
    config = json.loads((folder / "config.json").read_text())
    own = json.loads((folder / "instance.json").read_text())["address"]
    host, port = config.get("grpc", f"{own}:{PORT}").split(":")
    listener = socket.create_server((host, int(port)))
    (folder / "pid").write_text(str(os.getpid()))
    (folder / "ready").touch()
    while True:
        threading.Thread(target=echo, args=[listener.accept()[0]], daemon=True).start()


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
