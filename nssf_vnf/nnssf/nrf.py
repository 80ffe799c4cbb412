"""Keeps the NSSF registered with an NRF (Nnrf_NFManagement, TS 29.510)."""

import asyncio
import logging
from contextlib import suppress
from urllib.parse import urlsplit

import orjson

from nssf_vnf.nnssf.config import Config, ip_address
from nssf_vnf.nnssf.peers import Peers, Reply, Unreachable
from nssf_vnf.nnssf.values import Json

log = logging.getLogger(__name__)

_SERVICES = {"nnssf-nsselection": ("v2", "2.3.0"), "nnssf-nssaiavailability": ("v1", "1.3.0")}
_HEARTBEAT = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]
_PROPOSED_HEARTBEAT_SECONDS = 10
_FIRST_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 0.5, 10.0
_GOODBYE_SECONDS = 2


def profile(config: Config, nf_id: str) -> Json:
    """It names no S-NSSAI or PLMN, which to an NRF means all of its own."""
    host, port = config.advertised
    if address := ip_address(host):
        place: Json = {f"ipv{address.version}Addresses": [str(address)]}
        of_service: Json = {"ipEndPoints": [{f"ipv{address.version}Address": str(address), "port": port}]}
    else:
        place = {"fqdn": host}
        of_service = {"fqdn": host, "ipEndPoints": [{"port": port}]}
    services = {
        name: {
            "serviceInstanceId": name,
            "serviceName": name,
            "versions": [{"apiVersionInUri": in_uri, "apiFullVersion": full}],
            "scheme": config.scheme,
            "nfServiceStatus": "REGISTERED",
            "apiPrefix": config.api_root,
            **of_service,
        }
        for name, (in_uri, full) in _SERVICES.items()
    }
    return {
        "nfInstanceId": nf_id,
        "nfType": "NSSF",
        "nfStatus": "REGISTERED",
        "heartBeatTimer": _PROPOSED_HEARTBEAT_SECONDS,
        **place,
        "nfServiceList": services,
        "nfServices": list(services.values()),  # The older form, and the only one that free5GC reads.
    }


class Registration:
    def __init__(self, peers: Peers, nrf: str, nf_profile: Json) -> None:
        parts = urlsplit(nrf)
        root = f"{parts.scheme}://{parts.netloc}{parts.path.partition('/nnrf-')[0].rstrip('/')}"
        self._url = f"{root}/nnrf-nfm/v1/nf-instances/{nf_profile['nfInstanceId']}"
        self._peers, self._profile = peers, nf_profile
        self._is_registered = False
        self._may_be_listed = False
        """A registration that got no answer may have been taken."""
        self._period: float = _PROPOSED_HEARTBEAT_SECONDS

    async def keep(self) -> None:
        """Runs until it is cancelled, and then deregisters."""
        retry, last_fault = _FIRST_RETRY_SECONDS, None
        try:
            while True:
                fault = await self._announce()
                if fault and fault != last_fault:
                    log.warning("waiting for the NRF at %s: %s", self._url, fault)
                last_fault = fault
                # A little early, so that a slow beat is still in time.
                await asyncio.sleep(min(retry, self._period) if fault else 0.8 * self._period)
                retry = min(2 * retry, _LONGEST_RETRY_SECONDS) if fault else _FIRST_RETRY_SECONDS
        finally:
            if self._may_be_listed:
                with suppress(Unreachable, TimeoutError):
                    await asyncio.wait_for(self._peers.request("DELETE", self._url), _GOODBYE_SECONDS)

    async def _announce(self) -> str | None:
        """Returns what went wrong."""
        try:
            if self._is_registered:
                reply = await self._peers.request("PATCH", self._url, _HEARTBEAT)
                self._is_registered = reply.is_success
            if not self._is_registered:
                self._may_be_listed = True
                reply = await self._peers.request("PUT", self._url, self._profile)
                if not reply.is_success:
                    return f"it answers {reply.status} {reply.body[:200].decode(errors='replace')!r}"
                self._is_registered = True
                log.info("registered at %s", self._url)
        except Unreachable as error:
            return str(error)
        self._period = _heartbeat_seconds(reply) or self._period
        return None


def _heartbeat_seconds(reply: Reply) -> int | None:
    with suppress(ValueError, LookupError, TypeError):
        seconds = orjson.loads(reply.body)["heartBeatTimer"]
        if type(seconds) is int and seconds > 0:
            return min(seconds, 3600)
    return None
