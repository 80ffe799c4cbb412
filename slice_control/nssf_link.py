"""A client of whichever NSSF the models say is running."""

import threading

from model_store import View
from nssf_vnf.client import NssfClient, NssfUnavailable
from xproto.generated.models_pb2 import NSSFTenant


class NssfLink:
    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._clients: dict[str, NssfClient] = {}
        self._lock = threading.Lock()

    def client(self, view: View) -> NssfClient:
        # A stopped NSSF's port may belong to somebody else by now.
        running = [each.grpc_endpoint for each in view.all(NSSFTenant) if each.boot_id and each.grpc_endpoint]
        if not running:
            raise NssfUnavailable("the NSSF is not running; see `slicewright status`")
        with self._lock:
            # An old one stays open, as another thread may be in the middle of a call.
            if running[0] not in self._clients:
                self._clients[running[0]] = NssfClient(running[0], self._timeout)
            return self._clients[running[0]]

    def close(self) -> None:
        with self._lock:
            while self._clients:
                self._clients.popitem()[1].close()
