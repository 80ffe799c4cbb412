"""One synchronizer per service."""

from importlib.metadata import entry_points
from typing import Any

from synchronizers.base import ENTRY_POINT_GROUP, Synchronizer, World
from synchronizers.services.core import (
    DataNetworkSynchronizer,
    EnbSynchronizer,
    HssSynchronizer,
    MmeSynchronizer,
)
from synchronizers.services.edge import BreakoutSynchronizer, ChainSynchronizer, ProbeSynchronizer
from synchronizers.services.gateways import SpgwcSynchronizer, SpgwuSynchronizer
from synchronizers.services.networks import GraphSynchronizer, NetworkSynchronizer
from synchronizers.services.nssf import NssfSynchronizer

BUILT_IN: tuple[type[Synchronizer[Any]], ...] = (
    NetworkSynchronizer,
    GraphSynchronizer,
    DataNetworkSynchronizer,
    HssSynchronizer,
    SpgwcSynchronizer,
    SpgwuSynchronizer,
    NssfSynchronizer,
    MmeSynchronizer,
    EnbSynchronizer,
    ProbeSynchronizer,
    BreakoutSynchronizer,
    ChainSynchronizer,
)


def all_synchronizers(world: World) -> list[Synchronizer[Any]]:
    """Ours, and those of installed plugins."""
    plugins = [entry.load() for entry in entry_points(group=ENTRY_POINT_GROUP)]
    return [synchronizer(world) for synchronizer in (*BUILT_IN, *plugins)]
