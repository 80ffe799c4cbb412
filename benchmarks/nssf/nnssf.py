"""Nnssf_NSSelection beside another NSSF, such as Open5GS's, that listens on this machine.

Ours is given the slices that the peer turns out to serve, so both must send the same documents. h2load
sends PDU session requests that all differ, in rounds that take turns. A thousand replies are compared in full
before and after the rounds; in the rounds, each status and the bodies' total size are checked.
"""

import json
import random
import re
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple
from urllib.parse import urlencode, urlsplit

import httpx

from benchmarks.harness import Verdicts, cpu_seconds, resident_mb
from nssf_vnf.database import write_table
from nssf_vnf.identifiers import Snssai
from nssf_vnf.nnssf.config import READY_FILE
from nssf_vnf.table import Plane, Replica, Service, SliceTable

PATH = "/nnssf-nsselection/v2/network-slice-information"
DISTINCT_REQUESTS = 1000
ROUNDS = 7
# Those of Open5GS's AMF.
HEADERS = {
    "user-agent": "AMF",
    "accept": "application/json,application/problem+json",
    "3gpp-sbi-max-rsp-time": "10000",
    "3gpp-sbi-sender-timestamp": "Sun, 20 Dec 2026 06:11:35.305 GMT",
}
_MICROSECONDS = {"us": 1, "ms": 1e3, "s": 1e6}

Json = dict[str, Any]


class Load(NamedTuple):
    connections: int
    streams: int
    passes: int  # Of each connection over all the requests.


SATURATED, ONE_AT_A_TIME = Load(8, 16, 3), Load(1, 1, 5)


class Round(NamedTuple):
    per_second: float
    cpu_us: float
    mean_us: float


@dataclass
class Server:
    name: str
    url: str
    pid: int
    bytes_per_pass: int = 0
    rounds: dict[Load, list[Round]] = field(default_factory=lambda: {SATURATED: [], ONE_AT_A_TIME: []})


def run(verdicts: Verdicts, peer_url: str | None) -> None:
    """Without a peer it prints our figures, and judges nothing."""
    peers = [Server("peer", peer_url.rstrip("/"), _listener(peer_url))] if peer_url else []
    slices = _slices_of(peers[0]) if peers else _own_slices()
    requests = _requests(slices)
    with (
        tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as name,
        _ours(Path(name), slices) as ours,
    ):
        servers = [ours, *peers]
        print(f"Nnssf: {ROUNDS} rounds, each of {len(requests):,} new requests for {len(slices)} slices")
        for server in servers:
            _check_replies(server, requests)
        for number in range(ROUNDS):
            for load in (SATURATED, ONE_AT_A_TIME):
                # New requests each round, so that neither server gains from having seen them.
                fresh = _requests(slices, seed=number + 1)
                for server in servers[:: -1 if number % 2 else 1]:
                    server.rounds[load].append(_h2load(server, load, list(fresh), Path(name, "uris")))
        for server in servers:
            _check_replies(server, requests)
            _print(server)
    if not peers:
        print("Nnssf: no peer was given, so its targets are not judged")
        return

    def ratio(load: Load, figure: str) -> float:
        pairs = zip(ours.rounds[load], peers[0].rounds[load], strict=True)
        return float(median(getattr(mine, figure) / getattr(theirs, figure) for mine, theirs in pairs))

    verdicts.at_least("Nnssf requests a second on 8x16, times the peer's", ratio(SATURATED, "per_second"), 2)
    verdicts.at_most("Nnssf CPU per request on 8x16, times the peer's", ratio(SATURATED, "cpu_us"), 1)
    verdicts.at_most("Nnssf mean latency on 1x1, times the peer's", ratio(ONE_AT_A_TIME, "mean_us"), 1.5)


def _print(server: Server) -> None:
    for load, rounds in server.rounds.items():
        rates = [each.per_second for each in rounds]
        middle = Round(*map(median, zip(*rounds, strict=True)))
        print(
            f"  {server.name} {load.connections}x{load.streams}: {middle.per_second:,.0f} requests/s "
            f"(first round {rates[0]:,.0f}, all {min(rates):,.0f} to {max(rates):,.0f}), "
            f"{middle.cpu_us:.0f} us of CPU each, mean latency {middle.mean_us:,.0f} us"
        )
    print(f"  {server.name}: {resident_mb(server.pid):.0f} MB resident")


def _target(snssai: Json, dice: random.Random) -> str:
    tai = {"plmnId": {"mcc": "001", "mnc": f"{dice.randrange(100):02}"}, "tac": f"{dice.getrandbits(24):06x}"}
    info = {"sNssai": snssai, "roamingIndication": "NON_ROAMING"}
    documents = {"slice-info-request-for-pdu-session": info, "tai": tai, "snssai": snssai}
    query = {key: json.dumps(value, separators=(",", ":")) for key, value in documents.items()}
    nf_id = uuid.UUID(int=dice.getrandbits(128), version=4)
    return f"{PATH}?{urlencode({**query, 'nf-id': nf_id, 'nf-type': 'AMF'})}"


def _requests(slices: list[tuple[Json, Json]], seed: int = 0) -> dict[str, Json]:
    """Each with the reply that it must get. Every seed has the same number for each slice."""
    dice = random.Random(seed)
    chosen = [slices[number % len(slices)] for number in range(DISTINCT_REQUESTS)]
    dice.shuffle(chosen)
    return {_target(snssai, dice): {"nsiInformation": nsi} for snssai, nsi in chosen}


def _candidates() -> list[Json]:
    sds = [{}, *({"sd": f"{number:06x}"} for number in (1, 2, 3))]
    return [{"sst": sst, **sd} for sst in (1, 2, 3, 4) for sd in sds]


def _own_slices() -> list[tuple[Json, Json]]:
    nrf = "http://nrf.example:7777/nnrf-disc/v1/nf-instances"
    return [(snssai, {"nrfId": nrf, "nsiId": str(number)}) for number, snssai in enumerate(_candidates(), 1)]


def _client(server: Server) -> httpx.Client:
    return httpx.Client(base_url=server.url, http1=False, http2=True, headers=HEADERS, trust_env=False)


def _slices_of(peer: Server) -> list[tuple[Json, Json]]:
    with _client(peer) as client:
        replies = [(snssai, client.get(_target(snssai, random.Random(0)))) for snssai in _candidates()]
    if slices := [(snssai, reply.json()["nsiInformation"]) for snssai, reply in replies if reply.is_success]:
        return slices
    sys.exit(f"{peer.url} serves no slice of SST 1 to 4 with no SD or SD 000001 to 000003")


def _check_replies(server: Server, requests: dict[str, Json]) -> None:
    server.bytes_per_pass = 0
    with _client(server) as client:
        for target, expected in requests.items():
            reply = client.get(target)
            if reply.status_code != 200 or reply.json() != expected:
                sys.exit(f"{server.name} answers {target} with {reply.status_code} {reply.text}")
            server.bytes_per_pass += len(reply.content)


def _h2load(server: Server, load: Load, targets: list[str], uris: Path) -> Round:
    uris.write_text("".join(f"{server.url}{target}\n" for target in targets))
    passes = load.connections * load.passes
    count = passes * len(targets)
    command = ["h2load", f"-n{count}", f"-c{load.connections}", f"-m{load.streams}", "-N30", f"-i{uris}"]
    command += [f"--header={key}: {value}" for key, value in HEADERS.items()]
    before = cpu_seconds(server.pid)
    report = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    cpu = cpu_seconds(server.pid) - before
    rate = re.search(r"([\d.]+) req/s", report)
    mean = re.search(r"(?:time for request:|request +:) +\S+ +\S+ +([\d.]+)(us|ms|s)", report)
    proofs = (f" {count} succeeded", f" {count} 2xx", f"({passes * server.bytes_per_pass}) data")
    if not (rate and mean and all(proof in report for proof in proofs)):
        sys.exit(f"{server.name} failed some requests or sent other replies:\n{report}")
    return Round(float(rate[1]), 1e6 * cpu / count, float(mean[1]) * _MICROSECONDS[mean[2]])


def _listener(url: str) -> int:
    """The process that listens at the URL."""
    parts = urlsplit(url)
    packed = socket.inet_aton(socket.gethostbyname(parts.hostname or ""))
    wanted = {f"{int.from_bytes(host, sys.byteorder):08X}:{parts.port or 80:04X}" for host in (packed, b"")}
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    sockets = {f"socket:[{row[9]}]" for row in rows if row[1] in wanted and row[3] == "0A"}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if any(str(link.readlink()) in sockets for link in (process / "fd").iterdir()):
                return int(process.name)
    sys.exit(f"no process of this user listens at {url} over IPv4, so the peer's CPU time cannot be read")


@contextmanager
def _ours(folder: Path, slices: list[tuple[Json, Json]]) -> Iterator[Server]:
    services = []
    for number, (snssai, nsi) in enumerate(slices, 1):
        name = f"slice{number}"
        plane = Plane(name, number, 10**7, 10**7, 10**9, (Replica(name, f"10.0.0.{number}"),))
        of_5g = {"snssai": Snssai(**snssai), "nrf": nsi["nrfId"], "nsi_id": nsi.get("nsiId")}
        services.append(Service(name, number, f"10.1.0.{number}", (plane,), **of_5g))
    database, config = f"sqlite:///{folder / 'hss.db'}", folder / "nssf.json"
    write_table(database, SliceTable(tuple(services)))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    config.write_text(json.dumps({"database": database, "state_dir": str(folder), "nnssf": address}))
    with subprocess.Popen([sys.executable, "-m", "nssf_vnf.nnssf", config]) as process:
        try:
            deadline = time.monotonic() + 60
            while not (folder / READY_FILE).exists():
                if process.poll() is not None or time.monotonic() > deadline:
                    sys.exit("Nnssf did not start")
                time.sleep(0.05)
            yield Server("ours", f"http://{address}", process.pid)
        finally:
            process.terminate()


if __name__ == "__main__":
    outcome = Verdicts()
    run(outcome, sys.argv[1] if sys.argv[1:] else None)
    sys.exit(outcome.missed)
