"""A million subscriber entries and assignments against ten thousand of each."""

import random
import re
from collections import defaultdict
from pathlib import Path

from benchmarks.harness import Verdicts
from benchmarks.nssf import bench

SMALL = 10_000
_CALLS, _KNOWN, _NEW = 2000, 30_000, 3000


def run(verdicts: Verdicts, rounds: int, size: int) -> None:
    dice = random.Random(0)
    with bench.nssf(SMALL) as small, bench.nssf(size) as large:
        small.select_batch(range(SMALL))
        bench.describe(f"Assigning all {size:,}", [large.select_batch(range(size))])
        large.settle()
        timed: dict[str, tuple[list[bench.Round], list[bench.Round]]] = defaultdict(lambda: ([], []))
        sides = [(0, small, range(SMALL)), (1, large, range(size))]
        for _ in range(rounds):
            sides.reverse()
            for side, server, ues in sides:
                timed["Select"][side].append(server.select(dice.choices(ues, k=_CALLS)))
            for side, server, ues in sides:
                timed["Batch of known UEs"][side].append(server.select_batch(dice.choices(ues, k=_KNOWN)))
            for side, server, ues in sides:
                server.release(returning := dice.sample(ues, _NEW))
                timed["Batch of new UEs"][side].append(server.select_batch(returning))
                server.settle()
        for what, (few, many) in timed.items():
            bench.describe(f"{what} at {SMALL:,}", few)
            bench.describe(f"{what} at {size:,}", many)
            verdicts.at_least(f"{what}, speed at {size:,} / at {SMALL:,}", bench.ratio(many, few), 0.8)
        [nnssf] = Path(f"/proc/{large.pid}/task/{large.pid}/children").read_text().split()
        of_grpc, of_nnssf = _peak_mb(large.pid), _peak_mb(int(nnssf))
        print(f"Peak memory: {of_grpc:,.0f} MB for gRPC, {of_nnssf:,.0f} MB for Nnssf")
        verdicts.at_most("Peak memory of both processes, MB", of_grpc + of_nnssf, 500)


def _peak_mb(pid: int) -> float:
    [kibibytes] = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(kibibytes) * 1024 / 1e6
