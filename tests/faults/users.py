"""The operator, the UEs and an MME. They keep a record of what they were promised."""

import json
from collections import Counter, defaultdict

from local_testbed.standins.control import Refusal
from nssf_vnf.client import NssfUnavailable, Refused
from slicewright.errors import Failure
from tests.faults.plan import SERVICES, STEERED, plane_number, service_of

ANY = "any replica"


class Users:
    """A request that got no answer may or may not have been carried out, so the record lists what may be."""

    def __init__(self, rig):
        self._rig = rig
        self.contracts = {service: [None] for service in SERVICES}
        self.assignments = defaultdict(lambda: {None})
        """By IMSI: replicas by name or address, None for no replica, or ANY."""
        self.attached = {}
        """By IMSI: the name of the SPGW-U's server."""
        self.complaints = []
        self.counts = Counter()

    def edit(self, edit):
        try:
            if edit.planes:
                self._rig.api.request("POST", "apply", _contract_file(edit.service, edit.planes))
            elif self.contracts[edit.service] != [None]:
                self._rig.api.request("DELETE", "contracts", name=edit.service)
            else:
                return
        except Failure as failure:
            if "a fault of its own" in str(failure):
                self.complaints.append(f"the edit of {edit.service} broke the API: {failure}")
            self.contracts[edit.service].append(edit.planes)
            self.counts["edits failed"] += 1
        else:
            self.contracts[edit.service] = [edit.planes]
            self.counts["edits acknowledged"] += 1

    def call(self, call):
        try:
            getattr(self, call.action)(call.imsi)
        except Refused:
            self.counts[f"{call.action} refused"] += 1
        except (NssfUnavailable, Refusal):
            self.assignments[call.imsi] |= {ANY, None}
            self.counts[f"{call.action} failed"] += 1
        else:
            self.counts[f"{call.action} acknowledged"] += 1

    def select(self, imsi):
        before = self._gateways()
        chosen = self._rig.nssf.select(imsi)
        self.assignments[imsi] = {chosen.replica}
        self._judge(imsi, vars(chosen), before)

    def release(self, imsi):
        self._rig.nssf.release(imsi)
        self.assignments[imsi] = {None}

    def attach(self, imsi):
        self.attached.pop(imsi, None)
        before = self._gateways()
        granted = self._rig.ask_enb("attach", imsi=imsi, apn=None)
        self.assignments[imsi] = {granted["spgwu"]}  # The MME is not told the replica's name.
        if spgwu := self._judge(imsi, granted, before):
            self.attached[imsi] = spgwu.name

    def detach(self, imsi):
        self.attached.pop(imsi, None)
        self._rig.ask_enb("detach", imsi=imsi, apn=None)
        self.assignments[imsi] |= {None}  # An MME lets a UE go even if it cannot tell the NSSF.

    def _gateways(self):
        return {each.addresses[0]: each for each in self._rig.instances("spgwc", "spgwu") if each.config}

    def _judge(self, imsi, answer, before):
        """Who has the addresses is looked at before and after, as they may change hands in between."""
        service, after = service_of(imsi), self._gateways()
        if answer["service"] != service:
            self.complaints.append(f"{imsi} of {service} was given the service {answer['service']}")
        for address in (answer["spgwc"], answer["spgwu"]):
            owners = {each[address].config["service"] for each in (before, after) if address in each}
            if owners and service not in owners:
                self.complaints.append(f"{imsi} of {service} was sent to {address}, a gateway of {owners}")
        return before.get(answer["spgwu"]) or after.get(answer["spgwu"])


def _contract_file(service, planes):
    described = {
        name: {
            "number": plane_number(service, int(name[-1])),
            "uprate": "5 Mbps",
            "downrate": f"{rate} Mbps",
            "replicas": {"min": replicas, "max": replicas},
        }
        for name, (rate, replicas) in planes.items()
    }
    contract = {"number": SERVICES[service], "planes": described}
    if service == STEERED:
        contract["breakout"] = {"destinations": ["10.0.10.0/24"]}
        contract["chain"] = [{"function": "firewall", "settings": {"block": "tcp/23"}}]
    return json.dumps({"imsi_digits": 2, "contracts": {service: contract}})
