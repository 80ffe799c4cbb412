"""What tests need from the machine, and how they wait."""

import itertools
import os
import random
import shutil
import socket
import subprocess
import time
from contextlib import suppress

import pytest

SEARCH_PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/sbin"])

# Below the kernel's own choices, and apart for each worker, so that nobody takes one before it is used.
PORTS_PER_WORKER = 1000
_FIRST_PORT = 12_000 + PORTS_PER_WORKER * (int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:]) % 20)
# Shuffled, or two runs on one machine would go over their blocks in step.
_PORTS = itertools.cycle(random.sample(range(_FIRST_PORT, _FIRST_PORT + PORTS_PER_WORKER), PORTS_PER_WORKER))


def missing(reason):
    """Skip, except under CI, where a skip would hide a missing install step."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require(program):
    return shutil.which(program, path=SEARCH_PATH) or missing(f"{program} is not installed")


def eventually(condition, timeout=30, what=None):
    """Return the condition's first true result."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"not within {timeout} s: {what or condition}")
        time.sleep(0.03)
    return result


def free_port():
    for port in itertools.islice(_PORTS, PORTS_PER_WORKER):
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port
    raise OSError("no port is free")


def certificate(folder, name, names):
    cert, key = folder / f"{name}.pem", folder / f"{name}.key"
    command = f"req -x509 -newkey ed25519 -nodes -subj /CN={name} -addext subjectAltName={names}"
    subprocess.run([require("openssl"), *command.split(), "-out", cert, "-keyout", key], check=True)
    return {"tls_cert": str(cert), "tls_key": str(key)}
