"""What to do about latency budgets, as a pure function of the round trips and a clock."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Action = Literal["relocate", "return", "break-out", "rejoin", "over-budget"]


@dataclass(frozen=True)
class LatencyRules:
    site: str | None = "edge"
    act_after: float = 1.0
    return_below: float = 0.7
    """Of the budget. The gap keeps a round trip that hovers at the budget from moving anything twice."""
    return_after: float = 60.0


@dataclass(frozen=True)
class Replica:
    id: int
    name: str
    site: str
    round_trip_ms: float | None
    pinned: bool = False
    """The operator chose its site."""
    bound_for: str = ""
    """The site that it has been sent to and has not reached."""
    refusal: str = ""
    """Why the cloud has not moved it there."""
    home: str = ""
    """The site that this policy took it from."""

    @property
    def place(self) -> tuple[int, str]:
        """The timers start anew after a move, as the probe still has round trips from before."""
        return self.id, self.site


@dataclass(frozen=True)
class Budget:
    plane_id: int
    plane: str
    service: str
    ms: float
    replicas: tuple[Replica, ...]
    breakout: str = ""
    broken_out: bool = False


@dataclass(frozen=True)
class Step:
    action: Action
    budget: Budget
    reason: str
    replica: Replica | None = None
    site: str = ""


@dataclass
class Since:
    """Since when each replica has been over its budget, and could have gone home. Losing them only delays."""

    over: dict[tuple[int, str], float] = field(default_factory=dict)
    calm: dict[tuple[int, str], float] = field(default_factory=dict)


def run_timers(
    budgets: Sequence[Budget], sites: Mapping[str, float], old: Since, now: float, rules: LatencyRules
) -> Since:
    since = Since()
    for budget in budgets:
        for replica in budget.replicas:
            if replica.round_trip_ms is not None and replica.round_trip_ms > budget.ms:
                since.over[replica.place] = old.over.get(replica.place, now)
            # A relocated replica no longer crosses the link that it would go back over.
            at_home = sites.get(replica.home) if replica.home else replica.round_trip_ms
            if at_home is not None and at_home < rules.return_below * budget.ms:
                since.calm[replica.place] = old.calm.get(replica.place, now)
    return since


def decide(
    budgets: Sequence[Budget],
    sites: Mapping[str, float],
    claim_room: Callable[[Replica, str], bool],
    since: Since,
    now: float,
    rules: LatencyRules,
) -> Iterator[Step]:
    """`sites` has the round trip to each site. `over-budget` is said in every round for which it holds."""
    for budget in budgets:
        over = [r for r in budget.replicas if now - since.over.get(r.place, now + 1) >= rules.act_after]
        calm = [r for r in budget.replicas if now - since.calm.get(r.place, now + 1) >= rules.return_after]
        if not budget.breakout or not rules.site:
            yield from filter(None, (_relocate(budget, each, claim_room, rules) for each in over))
        elif over and budget.breakout == "over-budget" and not budget.broken_out:
            yield Step("break-out", budget, _excess(budget, over[0]), over[0])
        if budget.broken_out and calm and len(calm) == len(budget.replicas):
            reason = f"its replicas have been well within {budget.ms:g} ms for {rules.return_after:g} s"
            yield Step("rejoin", budget, reason)
        for each in calm:
            if each.refusal and not each.pinned and not each.home:
                yield Step("return", budget, f"it is well within {budget.ms:g} ms there", each, each.site)
            elif each.home and not each.pinned and not each.bound_for and claim_room(each, each.home):
                reason = f"{each.home} is {sites[each.home]:.1f} ms away, well within {budget.ms:g} ms"
                yield Step(
                    "return", budget, f"{reason}, and has been for {rules.return_after:g} s", each, each.home
                )


def _relocate(
    budget: Budget, replica: Replica, claim_room: Callable[[Replica, str], bool], rules: LatencyRules
) -> Step | None:
    if replica.bound_for and not replica.refusal:
        return None
    if replica.bound_for:
        obstacle = f"the cloud has not moved {replica.name} to {replica.bound_for}: {replica.refusal}"
    elif not rules.site:
        obstacle = "no site can meet it: there is no edge site"
    elif replica.site == rules.site:
        obstacle = f"no site can meet it: {replica.name} is at the edge already"
    elif replica.pinned:
        obstacle = f"the operator keeps {replica.name} at {replica.site}"
    elif not claim_room(replica, rules.site):
        obstacle = (
            f"no site can meet it: {rules.site} has no room for {replica.name}, or its hosts are hidden"
        )
    else:
        return Step("relocate", budget, _excess(budget, replica), replica, rules.site)
    return Step("over-budget", budget, obstacle, replica)


def _excess(budget: Budget, replica: Replica) -> str:
    return (
        f"the round trip to {replica.name} is {replica.round_trip_ms:.1f} ms, and the budget {budget.ms:g} ms"
    )
