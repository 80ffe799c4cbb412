"""What must hold after a round. Each check yields what is wrong, in words."""

import subprocess
from collections import Counter
from contextlib import closing
from functools import cached_property
from pathlib import Path

from nssf_vnf.client import NssfUnavailable
from nssf_vnf.database import read_table
from nssf_vnf.schema import read_versions
from nssf_vnf.sql import Connection, DatabaseError
from slicewright.errors import Failure
from synchronizers.faults import PassingFault
from tests.faults.plan import SERVICES, STEERED, service_of
from tests.faults.users import ANY
from tests.support.cli import processes_naming

CORE_ROLES = ("dn", "enb", "hss", "mme", "nssf", "probe")
MEGA = 1_000_000


class Inspection:
    """One look at everything. What is expected is worked out here, and not by the product's code."""

    def __init__(self, rig, users):
        self.rig, self.users = rig, users

    def problems(self):
        """Those of the first check that finds any, since the later ones build on it."""
        checks = [self.settled, self.edits, self.servers, self.table, self.selections, self.processes]
        try:
            for check in [*checks, self.switch, self.vtn, self.files, self.sessions]:
                if found := list(check()):
                    return found
        except (Failure, NssfUnavailable, DatabaseError, PassingFault) as error:
            return [str(error)]
        return []

    @cached_property
    def status(self):
        return self.rig.api.get("status")

    @cached_property
    def instances(self):
        return self.rig.instances()

    @cached_property
    def contracts(self):
        """In the shape of an edit."""
        return dict.fromkeys(SERVICES) | {
            service["name"]: {
                plane["name"]: (plane["downrate_bps"] / MEGA, plane["min_replicas"])
                for plane in service["planes"]
            }
            for service in self.status["services"]
        }

    @cached_property
    def replicas(self):
        """Each as its service, plane, name, address and downrate."""
        return [
            (
                name,
                each["plane"],
                each["name"],
                each["address"],
                self.contracts[name][each["plane"]][0] * MEGA,
            )
            for name, service in ((each["name"], each) for each in self.status["services"])
            for each in service["replicas"]
        ]

    @cached_property
    def assignments(self):
        return [
            (each.imsi, each.replica)
            for replica in self.rig.nssf.state().sessions
            for each in self.rig.nssf.assignments(replica)
        ]

    def settled(self):
        for each in self.status["pending"]:
            yield f"{each['kind']} {each['name']} is {each['state']}: {each['reason']}"

    def edits(self):
        for service, allowed in self.users.contracts.items():
            if self.contracts[service] not in allowed:
                yield f"an edit is lost: {service} is {self.contracts[service]}, and not one of {allowed}"
        wanted = [
            name
            for planes in self.contracts.values()
            for name, (_, n) in (planes or {}).items()
            for _ in range(n)
        ]
        yield from _compare("the models' replicas", wanted, [plane for _, plane, *_ in self.replicas])

    def servers(self):
        wanted = [(role,) for role in CORE_ROLES]
        wanted += [("spgwc", each["name"], each["spgwc"]) for each in self.status["services"]]
        wanted += [("spgwu", service, address, rate) for service, _, _, address, rate in self.replicas]
        if self.contracts[STEERED]:
            gateways = sorted(address for service, _, _, address, _ in self.replicas if service == STEERED)
            wanted += [("dn",), ("firewall",), ("breakout", *gateways)]
        yield from _compare("the cloud's servers", wanted, map(_described, self.instances))

    def table(self):
        with closing(Connection(self.rig.hss_database)) as database, database.transaction(write=False):
            table, version = read_table(database), read_versions(database).table.number
        wanted = [(each["name"], each["spgwc"]) for each in self.status["services"]]
        yield from _compare("the table's services", wanted, [(e.name, e.spgwc) for e in table.services])
        offered = [
            (service.name, plane.name, replica.name, replica.address, plane.downrate_bps)
            for service in table.services
            for plane in service.planes
            for replica in plane.replicas
            if replica.ready and replica.selectable and not replica.draining
        ]
        yield from _compare("the table's replicas", self.replicas, offered)
        if (loaded := self.rig.nssf.state().version) != version:
            yield f"the NSSF answers from table {loaded}, and the database has {version}"

    def selections(self):
        held = dict(self.assignments)
        for imsi in sorted({*held, *self.users.assignments}):
            own = [each for each in self.replicas if each[0] == service_of(imsi)]
            names = {None: None, ANY: ANY} | {key: name for _, _, name, at, _ in own for key in (name, at)}
            # A replica that was removed takes its assignments along.
            allowed, replica = {names.get(each) for each in self.users.assignments[imsi]}, held.get(imsi)
            if replica not in names:
                yield f"{imsi} is on {replica}, which is no gateway of its service"
            elif replica not in allowed and not (replica and ANY in allowed):
                yield f"a selection is lost: {imsi} is on {replica}, and not on one of {allowed}"
        with closing(Connection(self.rig.hss_database)) as database:
            stored = [tuple(row) for row in database.rows("SELECT imsi, replica FROM nssf_assignments")]
        yield from _compare("the database's assignments", self.assignments, stored)

    def processes(self):
        running = [
            Path(argv[-1].removesuffix("/config.json")).name
            for argv in processes_naming(self.rig.home.testbed / "instances").values()
            if argv[1:4] == ["-m", "local_testbed.standins", "run"] or argv[1:3] == ["-m", "nssf_vnf"]
        ]
        yield from _compare("the servers' processes", [each.name for each in self.instances], running)
        for pid in processes_naming(self.rig.home.path / "ansible"):
            yield f"process {pid} of Ansible is left over"

    def switch(self):
        command = ["ovs-vsctl", "--timeout=30", "--db=unix:/proc/self/cwd/db.sock", "list-ports", "br-int"]
        ports = subprocess.check_output(command, cwd=self.rig.home.testbed / "switch", text=True).split()
        yield from _compare("the switch's ports", self._addresses(), ports)

    def vtn(self):
        store = self.rig.vtn.store
        recorded = [port["ip_address"] for port in list(store.ports.values())]
        yield from _compare("VTN's ports", self._addresses(), recorded)
        first = {each.role: each.addresses[0] for each in self.instances}
        for gateway in (each for each in self.instances if each.role == "spgwu"):
            reached = [role for role in ("enb", "hss") if store.reaches(gateway.addresses[0], first[role])]
            yield from _compare(f"what VTN lets {gateway.name} reach", ["enb"], reached)

    def files(self):
        folders = [each.name for each in (self.rig.home.testbed / "instances").iterdir()]
        yield from _compare("the servers' folders", [each.name for each in self.instances], folders)
        for each in (self.rig.home.path / "ansible").iterdir():
            yield f"{each} is left over"

    def sessions(self):
        gateways = {each.name for each in self.instances}
        served = [imsi for imsi, gateway in self.users.attached.items() if gateway in gateways]
        for imsi, ping in [(imsi, self.rig.ping(imsi, "-c1", "-W1")) for imsi in served]:
            ping.communicate()
            if ping.returncode:
                yield f"{imsi} is attached to {self.users.attached[imsi]}, but its packets are lost"

    def _addresses(self):
        return [address for each in self.instances for address in each.addresses]


def _described(instance):
    if instance.role in (*CORE_ROLES, "firewall"):
        return (instance.role,)
    if instance.role == "breakout":
        return "breakout", *sorted(instance.config.get("gateways", ()))
    rate = [instance.config.get("downrate_bps")] if instance.role == "spgwu" else []
    return instance.role, instance.config.get("service"), instance.addresses[0], *rate


def _compare(what, wanted, found):
    wanted, found = Counter(wanted), Counter(found)
    for each in wanted - found:
        yield f"missing from {what}: {each}"
    for each in found - wanted:
        yield f"{'twice' if each in wanted else 'left over'} in {what}: {each}"
