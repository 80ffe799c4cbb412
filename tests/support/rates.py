"""Holding measured goodput against a limit."""

TRIES = 5
LEAST, MOST = 0.6, 1.05
"""Of the limit, which counts headers too: an undisturbed transfer gets 0.96."""
NEVER = 1.5
"""No stall explains so much."""


def assert_held_to(measure, **limits):
    """One of a few measurements must be at all the limits, as a stalled machine spoils a short one."""
    seen = []
    for _ in range(TRIES):
        seen.append(rates := measure())
        assert all(rates[name] < NEVER * limit for name, limit in limits.items()), f"over {limits}: {rates}"
        if all(LEAST * limit < rates[name] < MOST * limit for name, limit in limits.items()):
            return
    raise AssertionError(f"not at {limits}: {seen}")
