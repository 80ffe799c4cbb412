"""Readings from an sFlow-RT that the lab already runs."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import requests

from slice_control.monitoring.gtpu import GTP_U_PORT, TUNNEL_BYTES
from slice_control.monitoring.readings import Reading, Target

log = logging.getLogger(__name__)

# sFlow-RT keeps at most the 20 largest flows of a definition. One definition for all replicas would
# show the 21st as idle, so each covers 20.
GROUP = 20
SMOOTHING = 2.0
POLL_SECONDS = 1.0
SILENCE_MS = 60_000  # An idle agent is heard only at its counter polls, 20 or 30 s apart by default.
USER_SHARE = 1400 / (1400 + TUNNEL_BYTES)  # It counts whole frames.
KEYS = {"up": "ipdestination", "down": "ipsource"}


class SflowRt:
    def __init__(self, url: str, prefix: str = "slicewright") -> None:
        self._url, self._prefix = url.rstrip("/"), prefix
        self._session = requests.Session()
        self._session.trust_env = False
        self._targets: Mapping[str, Target] = {}
        self._defined_at: dict[str, float] = {}
        self._read_at = float("-inf")
        self._readings: dict[str, Reading] = {}
        self._failing = False

    def watch(self, targets: Mapping[str, Target]) -> None:
        self._targets = targets

    def readings(self, now: float) -> Mapping[str, Reading]:
        if now - self._read_at >= POLL_SECONDS:
            self._read_at = now
            try:
                self._readings, self._failing = self._read(now), False
            except (requests.RequestException, ValueError, KeyError, TypeError, AttributeError) as error:
                if not self._failing:
                    log.warning("sFlow-RT gives no readings: %s", type(error).__name__)
                self._readings, self._failing = {}, True
        return self._readings

    def close(self) -> None:
        with suppress(requests.RequestException):
            for name in self._defined_at:
                self._call("DELETE", f"flow/{name}")
        self._session.close()

    def _read(self, now: float) -> dict[str, Reading]:
        items = list(self._targets.items())
        groups = [dict(items[start : start + GROUP]) for start in range(0, len(items), GROUP)]
        self._define(groups, now)
        if not any(agent["lastSeen"] < SILENCE_MS for agent in self._call("GET", "agents").values()):
            return {}
        readings = {}
        for index, group in enumerate(groups):
            names = [self._name(direction, index) for direction in KEYS]
            if any(now - self._defined_at[name] < SMOOTHING for name in names):
                continue  # A new definition starts from nothing.
            up, down = map(self._rates, names)
            for name, target in group.items():
                readings[name] = Reading(
                    up.get(target.address, 0) / target.up_capacity_bps,
                    down.get(target.address, 0) / target.down_capacity_bps,
                    SMOOTHING,
                )
        return readings

    def _define(self, groups: list[dict[str, Target]], now: float) -> None:
        """It forgets its definitions when it restarts, so they are compared at each poll."""
        present = self._call("GET", "flow")
        lists = [",".join(target.address for target in group.values()) for group in groups]
        wanted = {
            self._name(direction, index): {
                "keys": key,
                "value": "bytes",
                "filter": f"udpdestinationport={GTP_U_PORT}&{key}={addresses}",
                "n": GROUP,
                "t": SMOOTHING,
            }
            for index, addresses in enumerate(lists)
            for direction, key in KEYS.items()
        }
        for name, definition in wanted.items():
            if name not in self._defined_at or present.get(name, {}).get("filter") != definition["filter"]:
                self._call("PUT", f"flow/{name}", json=definition)
                self._defined_at[name] = now
        for name in self._defined_at.keys() - wanted.keys():
            if name in present:
                self._call("DELETE", f"flow/{name}")
            del self._defined_at[name]

    def _rates(self, name: str) -> dict[str, float]:
        flows = self._call("GET", f"activeflows/ALL/{name}", params={"maxFlows": GROUP, "aggMode": "max"})
        return {flow["key"]: 8 * flow["value"] * USER_SHARE for flow in flows}

    def _name(self, direction: str, index: int) -> str:
        return f"{self._prefix}_{direction}_{index}"

    def _call(self, method: str, path: str, **options: Any) -> Any:
        reply = self._session.request(method, f"{self._url}/{path}/json", timeout=2, **options)
        reply.raise_for_status()
        return reply.json() if method == "GET" else None
