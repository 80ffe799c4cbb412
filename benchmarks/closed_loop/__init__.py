"""The closed loop: `python -m benchmarks.closed_loop`."""
