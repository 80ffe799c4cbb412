"""gRPC: Select against a do-nothing handler, selections in batches, and C against Python."""

import os
import random
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.harness import Verdicts
from benchmarks.nssf import bench
from mme_bridge.build import build
from nssf_vnf.client import NssfClient

_CALLS, _BATCHED, _LONE_CALLS = 3000, 20_000, 300


def run(verdicts: Verdicts, rounds: int) -> None:
    dice, subscribers = random.Random(0), rounds * (_CALLS + _BATCHED)
    with bench.nssf(subscribers) as ours, bench.do_nothing() as ceiling:
        selects, constants, new, known = [], [], [], []
        ours.settle()
        for first in range(0, subscribers, _CALLS + _BATCHED):
            # Half are UEs that it has not seen, and must record.
            mixed = dice.sample([*range(first, first + _CALLS // 2)] * 2, _CALLS)
            constants.append(ceiling.select(mixed, is_real=False))
            selects.append(ours.select(mixed))
            crowd = range(first + _CALLS, first + _CALLS + _BATCHED)
            new.append(ours.select_batch(crowd))
            ours.settle()
            known.append(ours.select_batch(dice.sample(crowd, len(crowd))))
        bench.describe("Do-nothing handler", constants)
        bench.describe("Select", selects)
        bench.describe("Batch, new UEs", new)
        bench.describe("Batch, known UEs", known)
        verdicts.at_least("Select / do-nothing, calls a second", bench.ratio(selects, constants), 0.8)
        # The Python client may be what limits both rates; this ratio does not depend on it.
        by_cpu = bench.cpu_us(constants) / bench.cpu_us(selects)
        verdicts.at_least("Select / do-nothing, calls a CPU second", by_cpu, 0.8)
        verdicts.at_least("New UEs a second in batch", bench.rate(new), 50_000)
        _compare_callers(verdicts, ours.target, [dice.sample(crowd, _LONE_CALLS) for _ in range(2 * rounds)])


def _compare_callers(verdicts: Verdicts, target: str, rounds: list[list[int]]) -> None:
    with (
        tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as folder,
        subprocess.Popen(
            [_compile(Path(folder)), target], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as caller,
        NssfClient(target, timeout=10) as client,
    ):
        pairs = [(_from_c(caller, ues), _from_python(client, ues)) for ues in rounds]
    in_c, in_python = map(median, zip(*pairs, strict=True))
    print(f"Median Select: {in_c:,.0f} us from C, {in_python:,.0f} us from Python")
    verdicts.at_most("C / Python, median latency", median(c / python for c, python in pairs), 1.2)


def _compile(folder: Path) -> Path:
    build(folder)
    query = ["pkg-config", "--cflags", "--libs", "slicewright-mme"]
    flags = subprocess.check_output(query, env={**os.environ, "PKG_CONFIG_PATH": str(folder)}, text=True)
    source, program = Path(__file__).with_name("caller.c"), folder / "caller"
    subprocess.run(["cc", "-O2", source, "-o", program, *shlex.split(flags)], check=True)
    return program


def _from_c(caller: "subprocess.Popen[str]", ues: Sequence[int]) -> float:
    assert caller.stdin
    assert caller.stdout
    lines = (f"{bench.imsi_of(ue)} {bench.apn_of(ue) or '-'}" for ue in ues)
    print(len(ues), *lines, sep="\n", file=caller.stdin, flush=True)
    times = []
    for ue in ues:
        microseconds, plane, spgwu = caller.stdout.readline().split() or sys.exit("the C caller failed")
        bench.check(ue, plane, spgwu)
        times.append(float(microseconds))
    return median(times)


def _from_python(client: NssfClient, ues: Sequence[int]) -> float:
    times = []
    for ue in ues:
        imsi, apn = bench.imsi_of(ue), bench.apn_of(ue)
        began = time.perf_counter()
        chosen = client.select(imsi, apn)
        times.append((time.perf_counter() - began) * 1e6)
        bench.check(ue, chosen.plane, chosen.spgwu)
    return median(times)
