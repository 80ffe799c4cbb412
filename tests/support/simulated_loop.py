"""The real control loop and store on a virtual clock. The cloud, the NSSF and the traffic are played."""

from collections import Counter
from types import SimpleNamespace

from model_store import ModelStore
from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts
from slice_control.loop import ControlLoop
from slice_control.monitoring.readings import Reading
from slice_control.policies import keep_in_step
from slice_control.provisioning.state import Rules
from slice_control.replicas import assign
from synchronizers.backends import ComputeNode, Size
from synchronizers.base import Defaults
from synchronizers.slice_table import is_offered
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

FLAVOR = Size(2, 2048)
RULES = Rules(scale_in_after=10, drain_deadline=30, unused_after=5)


def contract(name, **replicas):
    """One with a single plane, named NAME1."""
    return f"{name}: {{planes: {{{name}1: {{uprate: 1 Mbps, downrate: 2 Mbps, replicas: {replicas}}}}}}}"


class SimulatedLoop:
    """`ues` holds [replica id, load] pairs. `slots` gives each node's VIn."""

    def __init__(self, folder, contracts, slots=(12,), boot_seconds=2, watch_only=False, rules=RULES):
        self.store = ModelStore(f"sqlite:///{folder}/models.db", policies=[keep_in_step])
        self.slots = {f"node{index}": count for index, count in enumerate(slots)}
        self.boot_seconds, self.watch_only, self.rules = boot_seconds, watch_only, rules
        self.now, self.ues, self.born, self.reported, self.blind = 1000.0, [], {}, {}, False
        self.apply(contracts)
        self.restart()
        self.run(boot_seconds + 1)

    def restart(self):
        self.loop = ControlLoop(self.store, self, self, self, self.rules, Defaults(), self.watch_only)

    def apply(self, contracts):
        file = read_contracts(f"contracts: {{{', '.join(contracts)}}}", "test")
        self.store.edit(lambda tx: apply_contracts(tx, file))

    def edit(self, kind, name, **fields):
        self.store.edit(lambda tx: tx.update(assign(tx.first(kind, name=name), **fields)))

    def replicas(self, plane=None):
        view = self.store.snapshot()
        return (
            view.find(VSPGWUTenant, plane_id=view.first(Plane, name=plane).id)
            if plane
            else view.all(VSPGWUTenant)
        )

    def names(self, plane):
        return [replica.name for replica in self.replicas(plane)]

    def decisions(self):
        return [event for event in self.store.events(limit=10_000) if "max" in event.figures]

    def attach(self, plane, load):
        loads = self.loads()
        if offered := [replica.id for replica in self.replicas(plane) if replica.offered]:
            self.ues.append([min(offered, key=lambda each: loads[each]), load])
            return self.ues[-1]
        return None

    def loads(self):
        loads = Counter()
        for replica, load in self.ues:
            loads[replica] += load
        return loads

    def run(self, rounds, seconds_each=1):
        for _ in range(rounds):
            self.now += seconds_each
            self.loop.step(self.now, self.now)
            self.store.edit(self._synchronize)

    def _synchronize(self, tx):
        for replica in tx.all(VSPGWUTenant, deleted=True):
            if replica.deleted:
                self.ues = [ue for ue in self.ues if ue[0] != replica.id]
                tx.purge(replica)
            elif self.now - self.born.setdefault(replica.id, self.now) >= self.boot_seconds:
                used = Counter(each.host for each in tx.all(VSPGWUTenant))
                host = replica.host or replica.node or min(self.slots, key=lambda n: used[n] / self.slots[n])
                tx.report(replica.id, address=str(replica.id), boot_id="booted", host=host)
                tx.report(replica.id, offered=is_offered(tx.get(VSPGWUTenant, replica.id)))

    # The cloud.

    def flavor(self, name):
        return FLAVOR

    def nodes(self):
        used = Counter(replica.host for replica in self.replicas())
        return [
            ComputeNode(name, Size(64, slots * 2048), Size(2 * used[name], 2048 * used[name]), ram_ratio=1)
            for name, slots in self.slots.items()
        ]

    # The NSSF.

    def client(self, view):
        return self

    def report_load(self, loads):
        self.reported = loads

    def state(self):
        names = {replica.id: replica.name for replica in self.replicas()}
        return SimpleNamespace(sessions=Counter(names.get(replica) for replica, _ in self.ues))

    # The detector.

    def watch(self, targets):
        self.targets = targets

    def readings(self, now):
        loads = self.loads()
        readings = {
            name: Reading(0, min(1, loads[int(each.address)]), 1) for name, each in self.targets.items()
        }
        return {} if self.blind else readings
