"""Wires Nnssf together and runs it until it is told to stop, or its parent ends."""

import asyncio
import logging
import os
import signal
import uuid
from contextlib import AsyncExitStack

from nssf_vnf.cache import TableCache
from nssf_vnf.nnssf import http_server, nrf
from nssf_vnf.nnssf.app import App
from nssf_vnf.nnssf.availability import Availability
from nssf_vnf.nnssf.config import READY_FILE, Config
from nssf_vnf.nnssf.follower import TableFollower
from nssf_vnf.nnssf.peers import Peers
from nssf_vnf.nnssf.slices import slices_of
from nssf_vnf.nnssf.store import Store
from nssf_vnf.sql import CONNECT_SECONDS, Connection
from nssf_vnf.table import SliceTable

log = logging.getLogger(__name__)

# A reply must name an NRF. This is where an Open5GS core has it unless told otherwise; we never call it.
_STOCK_NRF = "http://127.0.0.10:7777"
_FIRST_TABLE_SECONDS = CONNECT_SECONDS + 2  # Time to give up on the database and read the cache.
_PARENT_POLL_SECONDS = 0.25


async def serve(config: Config, parent_pid: int) -> None:
    """Raises OSError if it cannot start."""
    loop, sbi, stopping = asyncio.get_running_loop(), config.sbi, asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        loop.add_signal_handler(number, stopping.set)
    async with AsyncExitStack() as stack:
        store = Store(config.state_dir)
        stack.callback(store.close)
        ready_file = config.state_dir / READY_FILE
        ready_file.unlink(missing_ok=True)
        peers = Peers(sbi)
        stack.push_async_callback(peers.close)
        availability = Availability(store, peers)
        stack.push_async_callback(availability.notifier.close)

        def install(table: SliceTable) -> None:
            slices = slices_of(table, sbi.default_nrf or sbi.nrf or _STOCK_NRF)
            loop.call_soon_threadsafe(availability.install, slices)

        cache = TableCache(config.state_dir, config.database)
        follower = TableFollower(Connection(config.database), cache, install)
        follower.start()
        stack.callback(follower.stopping.set)
        # Load before listening, so that a restart never refuses a UE that it could have served.
        await asyncio.to_thread(follower.has_tried.wait, _FIRST_TABLE_SECONDS)
        app = App(availability, config.api_root if sbi.advertise else None)
        stack.enter_context(http_server.listening(app, config.listen, sbi))
        log.info("Nnssf is listening on %s", config.api_root)
        ready_file.touch()
        stack.callback(ready_file.unlink, missing_ok=True)
        if sbi.nrf:
            profile = nrf.profile(config, sbi.nf_instance_id or _own_id(store))
            registration = asyncio.create_task(nrf.Registration(peers, sbi.nrf, profile).keep())
            stack.push_async_callback(asyncio.wait, [registration])
            stack.callback(registration.cancel)
        stop = asyncio.create_task(stopping.wait())
        while not stop.done() and os.getppid() == parent_pid:
            await asyncio.wait([stop], timeout=_PARENT_POLL_SECONDS)


def _own_id(store: Store) -> str:
    """The same after a restart, so that the NRF replaces our profile and keeps no stale one."""
    if store.get("self", "nf_instance_id") is None:
        store.put("self", "nf_instance_id", str(uuid.uuid4()))
    return str(store.get("self", "nf_instance_id"))
