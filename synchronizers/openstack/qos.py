"""Neutron's limit on an SPGW-U's traffic to and from the data network. The gateway shapes each UE itself."""

import logging

from synchronizers.backends import ServerSpec
from synchronizers.openstack.api import Api, Json, Refused, tolerating
from synchronizers.openstack.owned import Owned

log = logging.getLogger(__name__)

# Neutron polices whole frames and drops what is over, so it must not bite before the gateway's own shaping.
HEADROOM = 1.25
BURST = 0.8  # Of a second's traffic, as Neutron's guide advises for TCP.
DIRECTIONS = {"egress": "up_capacity_bps", "ingress": "down_capacity_bps"}


class Qos:
    def __init__(self, api: Api, mark: str, ports: Owned, enabled: bool) -> None:
        self._policies = Owned(api, mark, "/qos/policies", "policy", "policies")
        self._ports, self._enabled = ports, enabled

    def limit(self, spec: ServerSpec, port: Json) -> bool:
        """Say whether the port was changed."""
        if not (self._enabled and "qos_policy_id" in port and all(map(spec.config.get, DIRECTIONS.values()))):
            return False
        try:
            policy = self._policies.ensure(spec.name)
            for direction, key in DIRECTIONS.items():
                self._set_rule(policy, direction, round(spec.config[key] * HEADROOM / 1000) or 1)
            self._ports.update(port, qos_policy_id=policy["id"])
        except Refused as refused:
            # A backstop that this cloud does not give must not keep the gateway from its UEs.
            self._enabled = refused.status != 403
            log.warning("%s has no Neutron QoS limit: %s", spec.label, refused)
            return False
        return bool(port["qos_policy_id"] != policy["id"])

    def delete(self, server: str | None = None) -> None:
        """That server's policy, or all."""
        with tolerating(404):  # The cloud has no QoS.
            for policy in self._policies.listing.fresh():
                if server in (None, policy["name"]):
                    self._policies.delete(policy)

    def _set_rule(self, policy: Json, direction: str, kbps: int) -> None:
        rule = {"direction": direction, "max_kbps": kbps, "max_burst_kbps": round(kbps * BURST)}
        path = f"/{policy['id']}/bandwidth_limit_rules"
        held = [
            each
            for each in policy["rules"]
            if (each["type"], each.get("direction")) == ("bandwidth_limit", direction)
        ]
        if not held:
            self._policies.change("POST", path, {"bandwidth_limit_rule": rule})
        elif not rule.items() <= held[0].items():
            self._policies.change("PUT", f"{path}/{held[0]['id']}", {"bandwidth_limit_rule": rule})
