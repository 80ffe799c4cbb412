"""A chain file: an open network of queues, and what makes one sound."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, field_validator

from core_planner.values import Amount, Positive, Seconds, Strict, Variability, refusal
from user_files.documents import KeyPath, load_document
from user_files.problems import Problems, shown, suggestion

MAX_NODES = 200
MAX_CORES = 100_000
ROUNDING = 1e-9  # Three thirds may sum to a hair more or less than 1.

Name = Annotated[str, Field(min_length=1, max_length=63)]
Count = Annotated[int, Field(ge=1, le=MAX_CORES)]


class Node(Strict):
    """Equal instances, each a first-come, first-served queue in front of its cores."""

    name: Name
    rate: Positive
    scv: Variability = 1.0
    instances: Count = 1
    cores: Count = 1
    arrivals: Amount = 0.0
    arrival_scv: Variability = 1.0
    multiplier: Annotated[Amount, Field(le=1000)] = 1.0
    infinite: bool = False
    weight: Amount | None = None
    cost_per_core_hour: Amount = 0.0
    cost_per_million: Amount = 0.0


class Route(Strict):
    """With `fork`, a copy goes to each of those nodes, and the job goes on once every copy has left."""

    model_config = ConfigDict(populate_by_name=True)

    source: Name = Field(alias="from")
    to: Name | None = None
    p: Amount = 1.0
    delay: Seconds = 0.0
    fork: Annotated[tuple[Name, ...], Field(max_length=MAX_NODES)] = ()

    @property
    def targets(self) -> tuple[str, ...]:
        return self.fork if self.to is None else (*self.fork, self.to)


class Chain(Strict):
    nodes: Annotated[tuple[Node, ...], Field(max_length=MAX_NODES)]
    routes: Annotated[tuple[Route, ...], Field(max_length=25 * MAX_NODES)] = ()
    arrivals_per_user: Positive | None = None

    @field_validator("routes", mode="before")
    @classmethod
    def _none_is_empty(cls, routes: Any) -> Any:
        return () if routes is None else routes

    @property
    def arrivals(self) -> float:
        return sum(node.arrivals for node in self.nodes)

    def with_arrivals(self, total: float) -> Self:
        """The same chain, with its sources scaled to `total` a second."""
        if not 1e-12 <= total <= 1e15:
            raise refusal(f"the arrivals must be from 1e-12 to 1e15 a second, not {total:g}")
        scale = total / self.arrivals
        nodes = tuple(node.model_copy(update={"arrivals": node.arrivals * scale}) for node in self.nodes)
        return self.model_copy(update={"nodes": nodes})

    def with_node(self, name: str, **changes: Any) -> Self:
        names = [node.name for node in self.nodes]
        if name not in names:
            raise refusal(f"there is no node {shown(name)}{suggestion(name, names)}")
        nodes = tuple(node.model_copy(update=changes) if node.name == name else node for node in self.nodes)
        return self.model_copy(update={"nodes": nodes})

    def reached_from(self, names: Iterable[str]) -> set[str]:
        onward: dict[str, list[str]] = {node.name: [] for node in self.nodes}
        passes_on = {node.name for node in self.nodes if node.multiplier}
        for route in self.routes:
            if route.p and route.source in passes_on:
                onward[route.source] += route.targets
        reached, frontier = set(), set(names)
        while frontier:
            reached |= frontier
            frontier = {target for name in frontier for target in onward[name]} - reached
        return reached


def read_chain(text: str, name: str = "") -> Chain:
    document = load_document(text, name)
    chain = document.validate(Chain)
    problems = Problems()
    for path, message in faults(chain):
        problems.add(document.problem(path, message))
    problems.raise_any()
    return chain


def faults(chain: Chain) -> Iterator[tuple[KeyPath, str]]:
    if misnamed := list(_name_faults(chain)):
        yield from misnamed
        return
    if not chain.arrivals:
        yield ["nodes"], "no node has arrivals; give one `arrivals`, in jobs per second"
    for index, node in enumerate(chain.nodes):
        routes = [(place, route.p) for place, route in enumerate(chain.routes) if route.source == node.name]
        if (total := sum(p for _, p in routes)) > 1 + ROUNDING:
            yield (
                ["routes", routes[-1][0]],
                f"the routes from {shown(node.name)} sum to {total:.10g}, above 1",
            )
        if node.instances * node.cores > MAX_CORES:
            yield ["nodes", index], f"{shown(node.name)} has more than the limit of {MAX_CORES:,} cores"
    for index, route in enumerate(chain.routes):
        branches = chain.reached_from(route.fork) if route.fork else set()
        if route.source in branches:
            advice = "a copy joins the others where it leaves, so give it no route back"
            yield ["routes", index], f"a branch of this fork leads back to {shown(route.source)}; {advice}"
        for node in chain.nodes:
            if node.name in branches and node.multiplier != 1:
                yield ["routes", index], f"{shown(node.name)} is in a branch, so it can have no multiplier"


def _name_faults(chain: Chain) -> Iterator[tuple[KeyPath, str]]:
    names = [node.name for node in chain.nodes]
    for index, name in enumerate(names):
        if name in names[:index]:
            yield ["nodes", index], f"two nodes are called {shown(name)}"
    for index, route in enumerate(chain.routes):
        if not route.targets:
            yield ["routes", index], f"the route from {shown(route.source)} needs the key 'to'"
        for name in (route.source, *route.targets):
            if name not in names:
                yield ["routes", index], f"there is no node {shown(name)}{suggestion(name, names)}"
