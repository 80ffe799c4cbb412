"""The servers under test, their subscribers, and timed loads whose replies are all checked."""

import json
import socket
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import grpc

from benchmarks.harness import cpu_seconds
from nssf_vnf.database import write_table
from nssf_vnf.generated import nssf_pb2 as pb
from nssf_vnf.table import Plane, Replica, Service, SliceTable, Subscriber

BATCH = 1000
_IN_FLIGHT = 16
_PLANES = [(service, f"{service}{n}") for service in ("video", "web") for n in (1, 2)]


def imsi_of(ue: int) -> str:
    """Scattered, so that no two entries are neighbours."""
    return f"00101{ue * 2_654_435_761 % 10**10:010}"


def apn_of(ue: int) -> str:
    return ("", _PLANES[ue % 4][0], "internet")[ue % 3]


def check(ue: int, plane: str, spgwu: str) -> None:
    if plane != _PLANES[ue % 4][1] or not spgwu.startswith(f"10.0.{ue % 4}."):
        sys.exit(f"wrong answer for {imsi_of(ue)}: plane {plane!r}, SPGW-U {spgwu!r}")


def _check_reply(ue: int, reply: pb.SelectReply) -> None:
    if reply.code != pb.CODE_OK or reply.imsi != imsi_of(ue):
        sys.exit(f"wrong answer for {imsi_of(ue)}: {reply}")
    check(ue, reply.plane, reply.spgwu)


def _request(ue: int) -> pb.SelectRequest:
    return pb.SelectRequest(imsi=imsi_of(ue), apn=apn_of(ue))


def _table() -> SliceTable:
    def plane(index: int) -> Plane:
        name = _PLANES[index][1]
        replicas = tuple(Replica(f"{name}-{n}", f"10.0.{index}.{n}") for n in (1, 2, 3))
        return Plane(name, index + 1, 10**7, 2 * 10**7, 10**9, replicas)

    video = Service("video", 1, "10.1.0.1", (plane(0), plane(1)), "video")
    return SliceTable((video, Service("web", 2, "10.1.0.2", (plane(2), plane(3)), "web")))


class Round(NamedTuple):
    answers: int
    seconds: float
    cpu_seconds: float


def rate(rounds: Sequence[Round]) -> float:
    return median(each.answers / each.seconds for each in rounds)


def cpu_us(rounds: Sequence[Round]) -> float:
    return sum(each.cpu_seconds for each in rounds) / sum(each.answers for each in rounds) * 1e6


def ratio(rounds: Sequence[Round], others: Sequence[Round]) -> float:
    """The median of each round's rate over that of its neighbour in time."""
    return median(rate([one]) / rate([other]) for one, other in zip(rounds, others, strict=True))


def describe(what: str, rounds: Sequence[Round]) -> None:
    print(f"{what}: {rate(rounds):,.0f} a second, {cpu_us(rounds):,.1f} us of server CPU each", flush=True)


class Server:
    """Requests are encoded before the clock starts and replies checked after, to leave the server the CPU."""

    def __init__(self, target: str, pid: int, channel: grpc.Channel) -> None:
        self.target, self.pid, self._channel = target, pid, channel

    def select(self, ues: Sequence[int], is_real: bool = True) -> Round:
        timed, replies = self._pipeline("Select", [_request(ue) for ue in ues], _IN_FLIGHT, len(ues))
        for ue, reply in zip(ues, map(pb.SelectReply.FromString, replies), strict=True):
            if is_real or reply.code != pb.CODE_OK:
                _check_reply(ue, reply)
        return timed

    def select_batch(self, ues: Sequence[int]) -> Round:
        parts = [ues[start : start + BATCH] for start in range(0, len(ues), BATCH)]
        requests = (pb.SelectBatchRequest(requests=map(_request, part)) for part in parts)
        timed, replies = self._pipeline("SelectBatch", requests, 1, len(ues))
        for part, replied in zip(parts, replies, strict=True):
            for ue, reply in zip(part, pb.SelectBatchReply.FromString(replied).replies, strict=True):
                _check_reply(ue, reply)
        return timed

    def release(self, ues: Sequence[int]) -> None:
        requests = (pb.ReleaseRequest(imsi=imsi_of(ue)) for ue in ues)
        _, replies = self._pipeline("Release", requests, _IN_FLIGHT, len(ues))
        if any(pb.ReleaseReply.FromString(reply).released != 1 for reply in replies):
            sys.exit("a UE that was assigned could not be released")
        self.settle()

    def settle(self) -> None:
        """Wait until the database has everything, so that one round's writes do not slow another."""

        def is_settled() -> bool:
            _, [reply] = self._pipeline("GetMetrics", [pb.GetMetricsRequest()], 1, 1)
            return "\nslicewright_nssf_unsent_changes 0.0" in pb.GetMetricsReply.FromString(reply).text

        _wait(is_settled, "the database did not take the assignments")

    def _pipeline(self, method: str, requests: Any, width: int, answers: int) -> tuple[Round, list[bytes]]:
        call: Any = self._channel.unary_unary(f"/slicewright.nssf.v1.Nssf/{method}")
        encoded = [request.SerializeToString() for request in requests]
        flying: deque[Any] = deque()
        replies = []
        cpu, began = cpu_seconds(self.pid), time.perf_counter()
        for request in encoded:
            flying.append(call.future(request, timeout=120))
            if len(flying) >= width:
                replies.append(flying.popleft().result())
        replies += [each.result() for each in flying]
        return Round(answers, time.perf_counter() - began, cpu_seconds(self.pid) - cpu), replies


@contextmanager
def nssf(subscribers: int) -> Iterator[Server]:
    """With its Nnssf process, and an entry of its own for each subscriber."""
    with tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as name:
        folder, target = Path(name), _free_address()
        database, ready = f"sqlite:///{folder / 'hss.db'}", folder / "ready"
        entries = (
            Subscriber(imsi_of(ue), _PLANES[ue % 4][:1], _PLANES[ue % 4][1]) for ue in range(subscribers)
        )
        write_table(database, _table(), entries)
        settings = {"database": database, "grpc": target, "nnssf": _free_address(), "state_dir": name}
        limit = {"max_assignments": subscribers}
        (folder / "nssf.json").write_text(json.dumps(settings | limit | {"ready_file": str(ready)}))
        with _running(["nssf_vnf", str(folder / "nssf.json")], target, ready) as server:
            yield server


@contextmanager
def do_nothing() -> Iterator[Server]:
    with tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as folder:
        target, ready = _free_address(), Path(folder, "ready")
        with _running(["benchmarks.nssf.do_nothing", target, str(ready)], target, ready) as server:
            yield server


@contextmanager
def _running(module: list[str], target: str, ready: Path) -> Iterator[Server]:
    log = ready.with_name("log")
    with log.open("w") as errors, subprocess.Popen([sys.executable, "-m", *module], stderr=errors) as process:
        try:
            _wait(lambda: ready.exists() or process.poll() is not None, f"{module[0]} did not start")
            if process.poll() is not None:
                sys.exit(log.read_text())
            with grpc.insecure_channel(target, [("grpc.enable_http_proxy", 0)]) as channel:
                yield Server(target, process.pid, channel)
        finally:
            process.terminate()


def _wait(condition: Callable[[], bool], otherwise: str) -> None:
    deadline = time.monotonic() + 600
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(otherwise)
        time.sleep(0.05)


def _free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"127.0.0.1:{probe.getsockname()[1]}"
