"""The NSSF: Nnssf against a peer, gRPC against a do-nothing handler, and a million UEs against 10,000."""

import argparse
import sys

from benchmarks.harness import Verdicts
from benchmarks.nssf import calls, nnssf, scale

PARTS = ("nnssf", "grpc", "scale")

arguments = argparse.ArgumentParser(prog="python -m benchmarks.nssf", description=__doc__)
arguments.add_argument("--peer", metavar="URL", help="a running Open5GS NSSF on this machine")
arguments.add_argument("--only", choices=PARTS, action="append")
arguments.add_argument("--rounds", type=int, default=9, help="for grpc; scale takes four times as many")
arguments.add_argument("--size", type=int, default=1_000_000, help="subscribers and assignments, for scale")
options = arguments.parse_args()
if options.rounds < 1 or options.size < scale.SMALL:
    arguments.error(f"it takes at least one round, and a size of {scale.SMALL}")

verdicts, parts = Verdicts(), options.only or PARTS
if "nnssf" in parts:
    nnssf.run(verdicts, options.peer)
if "grpc" in parts:
    calls.run(verdicts, options.rounds)
if "scale" in parts:
    # Its batches last 50 ms, over which a shared machine's speed varies twofold.
    scale.run(verdicts, 4 * options.rounds, options.size)
sys.exit(verdicts.missed)
