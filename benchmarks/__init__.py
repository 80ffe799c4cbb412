"""Speed and memory targets. Run one with `python -m benchmarks.NAME`, on a quiet machine."""

import os

# As in the orchestrator: gRPC's fork handlers now and then abort an Ansible run.
os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")
