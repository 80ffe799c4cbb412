"""The VTN fabric against the double, judged by the rules that VTN would have programmed."""

import copy
import itertools
import uuid
from dataclasses import replace
from types import SimpleNamespace

import pytest

from model_store import ModelStore
from slice_control.core_network import ensure_core
from synchronizers.backends import NetworkSpec, Server
from synchronizers.base import Pass
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from synchronizers.services.networks import NetworkSynchronizer
from synchronizers.vtn import NeutronNetwork, NeutronPort, VtnFabric
from tests.support.system import free_port
from tests.support.vtn_double import PASSWORD, USER, Status, VtnDouble
from xproto.generated.models_pb2 import Network

SUBNETS = {"enb": "10.0.5", "mme": "10.0.6", "hss": "10.0.7", "spgwu": "10.0.9"}
EDGES = [("enb", "mme"), ("enb", "spgwu"), ("mme", "hss")]


def graph(edges=EDGES, names=SUBNETS):
    reached = {
        name: frozenset(end for edge in edges if name in edge for end in edge) - {name} for name in names
    }
    return [NetworkSpec(name, f"{SUBNETS[name]}.0/24", reached[name]) for name in names]


def both_ways(edges):
    return {*edges, *(edge[::-1] for edge in edges)}


class Site:
    """Neutron's inventory, with one server on each network, and VTN beside it."""

    def __init__(self, vtn):
        self.vtn, self.store, self.living = vtn, vtn.store, []
        self.nets = {
            name: NeutronNetwork(f"id-{name}", number, f"{prefix}.0/24", f"{prefix}.1")
            for number, (name, prefix) in enumerate(SUBNETS.items(), 100)
        }
        self.port = {name: self.add_port(name, name) for name in SUBNETS}
        self.restart()

    def restart(self):
        self.fabric = VtnFabric(self.vtn.url, USER, PASSWORD, self)

    def networks(self):
        return dict(self.nets)

    def ports(self, server_name=None):
        return [port for port in self.living if server_name in (None, port.server)]

    def add_port(self, network, server, host=2):
        mac = f"fa:16:3e:00:{self.nets[network].segment_id:02x}:{len(self.living):02x}"
        port = NeutronPort(str(uuid.uuid4()), f"id-{network}", mac, f"{SUBNETS[network]}.{host}", server)
        self.living.append(port)
        return port

    def driver_writes(self, record):
        if isinstance(record, NeutronPort):
            fields = {"name": f"tap{record.id[:11]}", "network_id": record.network_id}
            fields |= {"mac_address": record.mac.upper(), "ip_address": record.ip}
            self.store.create("ServicePort", {"id": record.id, **fields})
        else:
            fields = {"name": "of-neutron", "type": "PRIVATE", "segment_id": record.segment_id}
            fields |= {"subnet": record.cidr, "service_ip": record.gateway}
            self.store.create("ServiceNetwork", {"id": record.id, **fields})

    def plug(self, name):
        self.fabric.plug(Server(name, "running", "boot", {}))

    def enact(self, edges=EDGES):
        self.fabric.wire(graph(edges))
        for name in SUBNETS:
            self.plug(name)

    def reachable(self):
        pairs = itertools.permutations(self.port, 2)
        return {(a, b) for a, b in pairs if self.store.reaches(self.port[a].ip, self.port[b].ip)}

    def link(self, subscriber, *providers, bidirectional=True):
        links = [{"id": f"id-{name}", "bidirectional": bidirectional} for name in providers]
        self.store.update("ServiceNetwork", {"id": f"id-{subscriber}", "providers": links})


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setattr("synchronizers.vtn.fabric.UNLINK_SECONDS", 0)
    with VtnDouble() as vtn:
        yield Site(vtn)


@pytest.mark.parametrize("driver", [False, True])
def test_the_graph_is_enforced_and_a_second_pass_writes_nothing(site, driver):
    for record in [*site.nets.values(), *site.living] if driver else []:
        site.driver_writes(record)
    site.enact()
    assert site.reachable() == both_ways(EDGES)
    assert {method for method, _ in site.vtn.writes} == ({"PUT"} if driver else {"POST", "PUT"})
    site.vtn.writes.clear()
    site.restart()
    site.enact()
    site.fabric.unplug("never-there")
    assert site.vtn.writes == []


def test_an_edit_leaves_the_other_links_alone(site):
    site.enact()
    seen = []
    site.vtn.before_write = lambda *_: seen.append(site.reachable())
    edges = [*EDGES[1:], ("hss", "spgwu")]
    site.fabric.wire(graph(edges))
    assert site.reachable() == both_ways(edges)
    assert all(each >= both_ways(EDGES[1:]) for each in seen)


def spoil(site):
    site.link("mme", "enb")  # Opposite to ours, with which it shares its rules.
    site.link("hss")
    site.link("hss", "mme", "spgwu", bidirectional=False)
    site.nets["spgwu"] = replace(site.nets["spgwu"], cidr="10.0.8.0/23")


@pytest.mark.parametrize("writes_before_the_fault", range(7))
def test_links_are_mended_wherever_a_pass_was_cut_short(site, writes_before_the_fault):
    site.enact()
    spoil(site)
    site.vtn.writes.clear()

    def fail(*_):
        if len(site.vtn.writes) > writes_before_the_fault:
            raise Status(503, "busy")

    site.vtn.before_write = fail
    if writes_before_the_fault < 6:
        with pytest.raises(PassingFault, match="503"):
            site.fabric.wire(graph())
    site.vtn.before_write = lambda *_: None
    site.restart()
    site.fabric.wire(graph())
    assert site.reachable() == both_ways(EDGES)
    assert len(site.store.rules) == 2 * len(EDGES)


def test_the_driver_may_write_or_remove_between_our_look_and_our_write(site):
    def race(method, path):
        if (method, path[-8:]) == ("POST", "Networks") and not site.store.networks:
            for network in site.nets.values():
                site.driver_writes(network)
        if method == "DELETE":
            site.store.remove("ServicePort" if "Ports" in path else "ServiceNetwork", path.rpartition("/")[2])

    site.vtn.before_write = race
    site.enact()
    assert site.reachable() == both_ways(EDGES)
    site.living.clear()
    site.fabric.unplug("mme")
    site.fabric.wire([])
    assert (site.store.networks, site.store.ports, site.store.rules) == ({}, {}, set())


def test_a_record_that_vanishes_under_an_update_is_made_anew(site):
    site.enact()
    port = site.port["mme"]
    site.store.ports[port.id]["ip_address"] = "10.0.6.99"
    site.vtn.before_write = lambda method, _: method == "PUT" and site.store.ports.pop(port.id)
    site.plug("mme")
    assert site.reachable() == both_ways(EDGES)


def test_unplug_after_a_restart_waits_for_the_switch(site):
    site.enact()
    port = site.port["hss"]
    site.living.remove(port)
    site.store.hosts.add(port.mac.upper())
    site.fabric.unplug("other")
    site.restart()
    with pytest.raises(Waiting, match=port.id):
        site.fabric.unplug("hss")
    site.store.hosts.clear()
    site.fabric.unplug("hss")
    assert site.store.ports.keys() == {each.id for each in site.living}


def test_a_port_that_replaces_a_lost_one_takes_its_place(site):
    site.enact()
    site.living.remove(site.port["hss"])
    site.add_port("hss", "hss")
    site.plug("hss")
    assert site.store.ports.keys() == {each.id for each in site.living}


def test_taking_all_down_leaves_what_is_not_ours(site):
    site.driver_writes(NeutronNetwork("theirs", 7, "10.9.0.0/24", "10.9.0.1"))
    site.driver_writes(NeutronPort("their-port", "theirs", "fa:16:3e:ff:00:01", "10.9.0.2", ""))
    site.enact()
    site.driver_writes(dhcp := site.add_port("mme", "", host=3))
    theirs = copy.deepcopy(site.store.networks["theirs"])
    site.living[:] = [dhcp]
    site.fabric.wire([])
    assert site.store.rules == set()
    assert site.store.ports.keys() == {"their-port", dhcp.id}
    assert site.store.networks.keys() == {"theirs", "id-mme"}
    assert site.store.networks["theirs"] == theirs


def test_a_deleted_network_leaves_vtn_before_it_leaves_neutron(site, tmp_path):
    site.enact()
    site.living.remove(site.port["hss"])
    store = ModelStore(f"sqlite:///{tmp_path}/models.db")
    store.edit(ensure_core)
    hss = store.snapshot().first(Network, name="hss")
    store.edit(
        lambda tx: [tx.delete(each) for each in tx.all(Network) if each.name not in SUBNETS.keys() - {"hss"}]
    )
    world = SimpleNamespace(fabric=site.fabric, cloud=SimpleNamespace(delete_network=site.nets.pop))
    NetworkSynchronizer(world).delete(hss, Pass(store))
    store.close()
    assert site.store.networks.keys() == {"id-enb", "id-mme", "id-spgwu"}
    assert len(site.store.rules) == 4


def test_a_network_that_neutron_lacks_holds_up_no_other(site):
    del site.nets["hss"]
    with pytest.raises(Waiting, match="hss"):
        site.fabric.wire(graph())
    assert len(site.store.rules) == 4


def test_a_hidden_segment_id_is_taken_from_the_driver_or_refused(site):
    visible, site.nets["mme"] = site.nets["mme"], replace(site.nets["mme"], segment_id=None)
    with pytest.raises(PermanentFault, match="VXLAN id of the network mme"):
        site.enact()
    assert site.vtn.writes == []
    site.driver_writes(visible)
    site.enact()
    assert site.reachable() == both_ways(EDGES)


def test_faults_name_their_cause_and_no_password(site):
    VtnFabric(f"{site.vtn.url}/onos/cordvtn/", USER, PASSWORD, site).wire(graph())
    for url, password, fault, cause in [
        (site.vtn.url, "sécret", PermanentFault, "refuses the user name or password"),
        (f"{site.vtn.url}/elsewhere", PASSWORD, PassingFault, "is org.opencord.vtn active"),
        (f"http://127.0.0.1:{free_port()}", PASSWORD, PassingFault, "does not answer"),
    ]:
        with pytest.raises(fault, match=cause) as raised:
            VtnFabric(url, USER, password, site).wire([])
        assert password not in str(raised.value)
