"""The synchronizers and their playbooks over real SSH. Each machine is a folder, and systemctl is played."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from types import SimpleNamespace
from urllib.parse import quote

import pytest

from model_store import ModelStore
from nssf_vnf.client import NssfClient
from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts
from slice_control.core_network import SERVICES, core_follows_contracts
from slice_control.policies import keep_in_step
from synchronizers.ansible import Ansible
from synchronizers.backends import Server
from synchronizers.base import Defaults, Pass, World
from synchronizers.faults import PassingFault, Waiting
from synchronizers.oai import setups
from synchronizers.services import all_synchronizers
from tests.support.oai import FILES, HssDatabase, install_image, read_with_libconfig
from tests.support.sshd import Sshd, new_key
from tests.support.system import eventually, free_port, require

pytestmark = pytest.mark.integration

# As in the orchestrator: gRPC's fork handlers now and then abort the child that is to become Ansible.
os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")

CONTRACTS = "{default: web, contracts: {web: {planes: {web1: {uprate: 5 Mbps, downrate: %d Mbps}}}}}"
PASSWORD = "pä\"ss\\ {{ 6 * 7 }} $(id) 'x'\n#"
ADDRESSES = {core.network: core.subnet.replace(".0/24", ".2") for core in SERVICES.values()}

SYSTEMCTL = """#!/bin/sh
echo "$*" >>"$HOME/systemctl.log"
[ "$2" != is-active ] || [ ! -e "$HOME/$3.ends" ]
"""
# Ends the NSSF of the folder $1, if it runs, and starts one with the Python $2.
RESTART = """cd "$1"; [ ! -f pid ] || kill "$(cat pid)"
flock lock sh -c 'echo $$ >pid; exec "$0" -m nssf_vnf config.json' "$2" </dev/null >>log 2>&1 &"""


@pytest.fixture(scope="module")
def sshd(tmp_path_factory):
    with Sshd(tmp_path_factory.mktemp("sshd")) as sshd:
        ports = "".join(
            f"\necho '9: on-{name}    inet {ip}/24 scope global'" for name, ip in ADDRESSES.items()
        )
        for name, text in {"systemctl": SYSTEMCTL, "ip": f'#!/bin/sh\n{require("ip")} "$@"{ports}'}.items():
            (sshd.programs / name).write_text(text)
            (sshd.programs / name).chmod(0o755)
        yield sshd


@pytest.fixture
def ansible(tmp_path):
    ansible = Ansible(tmp_path / "work")
    yield ansible
    ansible.close()


class Site:
    """A cloud whose servers are folders behind the one sshd, and the models and synchronizers over it."""

    def __init__(self, folder, sshd, ansible):
        self.folder, self.sshd, self.ansible, self.boots = folder, sshd, ansible, {}
        self.store = ModelStore(
            f"sqlite:///{folder}/models.db", policies=[keep_in_step, core_follows_contracts]
        )
        self.nssf_endpoint = f"127.0.0.1:{free_port()}"
        self.restart_nssf = ["sh", "-c", RESTART, "sh", str(folder / "nssf"), sys.executable]
        self.sell(10)

    def start(self, software, database="", **nssf_config):
        fabric = SimpleNamespace(plug=lambda server: None)
        world = World(self, fabric, self.ansible, database, Defaults(software=software), nssf_config)
        self.synchronizers = {getattr(each, "role", ""): each for each in all_synchronizers(world)}

    def sell(self, downrate):
        self.store.edit(lambda tx: apply_contracts(tx, read_contracts(CONTRACTS % downrate, "test.yaml")))

    def tenant(self, role):
        return self.store.snapshot().first(self.store.schema.message_class(self.synchronizers[role].kind))

    def sync(self, role):
        attempt = Pass(self.store)
        try:
            self.synchronizers[role].sync(self.tenant(role), attempt)
        finally:
            self.store.edit(lambda tx: [tx.report(key, **found) for key, found in attempt.findings.items()])

    def ensure_server(self, spec):
        root = self.folder / spec.role
        if spec.role not in self.boots:
            self.boots[spec.role] = "first"
            install_image(root)
            if spec.software != "oai":
                self._boot(spec, root)
        inventory = self.sshd.inventory() | {"oai_root": str(root), "instance_dir": str(root)}
        inventory["restart_command"] = shlex.join(self.restart_nssf)
        addresses = {name: ADDRESSES[name] for name in spec.networks}
        endpoints = {"grpc": self.nssf_endpoint}
        return Server(
            spec.name, "running", self.boots[spec.role], addresses, endpoints=endpoints, inventory=inventory
        )

    def read(self, role, name):
        return (self.folder / role / "usr/local/etc/oai" / name).read_bytes()

    def unit(self, role):
        [path] = (self.folder / role / "etc/systemd/system").glob("*.service")
        return path.read_text()

    def restarts(self):
        log = self.sshd.folder / "systemctl.log"
        lines = log.read_text().splitlines() if log.exists() else []
        log.unlink(missing_ok=True)
        return sorted(
            line.split("-")[1].removesuffix(".service") for line in lines if line.startswith("restart")
        )

    def close(self):
        self.store.close()
        if (pid := self.folder / "nssf/pid").exists():
            subprocess.run(["kill", pid.read_text().strip()], capture_output=True)
            subprocess.run(["flock", pid.with_name("lock"), "true"], check=True)

    def _boot(self, spec, root):
        of_machine = {"grpc": self.nssf_endpoint, "state_dir": str(root), "ready_file": str(root / "ready")}
        (root / "config.json").write_text(json.dumps({**spec.config, **of_machine}))
        subprocess.run(self.restart_nssf, check=True)
        eventually((root / "ready").exists, 60)


@pytest.fixture
def site(tmp_path, sshd, ansible):
    site = Site(tmp_path, sshd, ansible)
    site.restarts()
    yield site
    site.close()


def together(work, items):
    with ThreadPoolExecutor() as pool:
        return list(pool.map(work, items))


def test_an_oai_core_is_configured_after_each_boot_and_its_rates_go_to_the_hss(site, mariadb):
    hss = HssDatabase(mariadb)
    hss.add("208930000000001", "oai.ipv4")
    site.start("oai", hss.url)
    with pytest.raises(Waiting, match="SPGW-C of web"):
        site.sync("spgwu")
    assert not site.tenant("spgwu").boot_id
    together(site.sync, ["spgwc", "hss", "nssf"])
    together(site.sync, ["spgwu", "mme"])
    assert site.restarts() == ["mme", "oai_hss", "spgw", "spgwu"]

    keys = [f"S-GW.NETWORK_INTERFACES.SGW_{what}_FOR_" for what in ("INTERFACE_NAME", "IPV4_ADDRESS")]
    keys = [key + point for point in ("S11", "S1U_S12_S4_UP") for key in keys]
    keys += ["P-GW.NETWORK_INTERFACES.PGW_INTERFACE_NAME_FOR_SGI", "P-GW.PCEF.PCEF_ENABLED"]
    control, user = (read_with_libconfig(site.read(role, "spgw.conf"), *keys) for role in ("spgwc", "spgwu"))
    assert control == ["on-spgwc", "10.0.8.2/24", "none", "0.0.0.0/24", "none", "no"]
    assert user == ["none", "0.0.0.0/24", "on-spgwu", "10.0.9.2/24", "on-sgi", "yes"]
    keys = ["SPGWC_REGISTRATION_SERVER_IPV4_ADDRESS", "SPGWU_GTP_API_SERVER_IPV4_ADDRESS"]
    assert read_with_libconfig(site.read("spgwu", "spgwu.conf"), *keys) == ["10.0.8.2", "10.0.9.2"]
    keys = ["TAI_LIST.[0].MCC", "NETWORK_INTERFACES.MME_IPV4_ADDRESS_FOR_S1_MME"]
    keys = [f"MME.{key}" for key in [*keys, "S-GW_LIST_SELECTION.[1].SGW_IPV4_ADDRESS_FOR_S11"]]
    assert read_with_libconfig(site.read("mme", "mme.conf"), *keys) == ["208", "10.0.6.2/24", "10.0.8.2/32"]
    assert b'ConnectTo = "10.0.7.2"' in site.read("mme", "freeDiameter/mme_fd.conf")
    assert "SLICEWRIGHT_NSSF=10.0.11.2:50051\nExecStartPre=/bin/hostname mme7\n" in site.unit("mme")

    # A new rate reaches the HSS, and restarts no gateway.
    site.sell(12)
    together(site.sync, ["spgwc", "spgwu", "mme", "hss", "nssf"])
    assert hss.rates("208930000000001") == {"user": (5, 12), "oai.ipv4": (5, 12)}
    assert site.restarts() == []

    # A new SPGW-C is not offered until its program runs, and then its SPGW-U must register again.
    site.boots["spgwc"] = "second"
    (ends := site.sshd.folder / "slicewright-spgw.service.ends").touch()
    with pytest.raises(PassingFault, match="see journalctl -u slicewright-spgw"):
        site.sync("spgwc")
    assert not site.tenant("spgwc").boot_id
    ends.unlink()
    site.sync("spgwc")
    site.sync("spgwu")
    assert site.restarts() == ["spgw", "spgw", "spgwu"]


def play_oai(site, name, setup, **inventory):
    variables = {"oai_root": str(site.folder / name), "setup_json": json.dumps(asdict(setup))}
    try:
        return site.ansible.run("oai.yml", name, site.sshd.inventory() | inventory | variables)["changed"]
    except PassingFault as fault:
        return str(fault)


def test_a_password_stays_text_and_private_and_a_second_run_changes_nothing(site):
    install_image(site.folder / "hss")
    setup = setups.hss(f"mysql+pymysql://hss:{quote(PASSWORD)}@db.invalid:3307/oai_db")
    assert [play_oai(site, "hss", setup) for _ in range(2)] == [True, False]
    keys = [f"HSS.{key}" for key in ("MYSQL_server", "MYSQL_pass", "OPERATOR_key")]
    values = read_with_libconfig(site.read("hss", "hss.conf"), *keys)
    assert values == ["db.invalid", PASSWORD, "00112233445566778899aabbccddeeff"]
    assert (site.folder / "hss/usr/local/etc/oai/hss.conf").stat().st_mode & 0o077 == 0
    assert "MYSQL_TCP_PORT=3307" in site.unit("hss")
    assert site.restarts() == ["oai_hss"]
    assert not list(site.folder.rglob("*.new"))


def test_a_machine_that_is_not_the_expected_one_is_left_as_it_is(site):
    mme = setups.mme("127.0.0.1", "10.0.7.2", "10.0.11.2:50051", "10.0.8.2")
    cases = {
        "wrong-key": (
            mme,
            site.sshd.inventory(new_key(site.folder / "other")),
            "Host key verification failed",
        ),
        "unknown-key": (mme, site.sshd.inventory(""), "Host key verification failed"),
        "no-port": (setups.spgwc("10.0.8.99"), {}, "no interface has the address 10.0.8.99"),
        "no-file": (mme, {}, "mme_fd.conf: No such file"),
        "no-key": (mme, {}, "mme_fd.conf: it does not set ConnectTo"),
    }
    for name in cases:
        install_image(site.folder / name)
    (site.folder / "no-file/usr/local/etc/oai/freeDiameter/mme_fd.conf").unlink()
    (site.folder / "no-key/usr/local/etc/oai/freeDiameter/mme_fd.conf").write_text("")
    faults = together(lambda name: play_oai(site, name, cases[name][0], **cases[name][1]), cases)
    for (name, (_, _, cause)), fault in zip(cases.items(), faults, strict=True):
        assert cause in fault
        assert all(site.read(name, file).decode() == FILES[file] for file in ("mme.conf", "spgw.conf"))
    assert site.restarts() == []


def test_the_nssf_takes_new_settings_on_the_same_machine(site):
    site.start("standin", f"sqlite:///{site.folder}/old.db", report_ttl=20)
    site.sync("nssf")
    site.start("standin", database := f"sqlite:///{site.folder}/{{{{ new }}}} $HOME.db")
    site.sync("nssf")
    path = site.folder / "nssf/config.json"
    config = json.loads(path.read_text())
    assert (config["database"], config["grpc"]) == (database, site.nssf_endpoint)
    assert "report_ttl" not in config
    assert path.stat().st_mode & 0o077 == 0
    with NssfClient(site.nssf_endpoint, timeout=30) as nssf:
        assert nssf.state().version == site.tenant("nssf").table_version > 0


def test_a_running_stand_in_is_configured(sshd, ansible, tmp_path):
    facts = {"address": "127.0.0.1", "addresses": {"hss": "127.0.0.1"}, "user_plane": False}
    (tmp_path / "instance.json").write_text(json.dumps(facts))
    (tmp_path / "config.json").write_text('{"role": "dn"}')
    wanted = {"role": "dn", "note": PASSWORD}
    variables = sshd.inventory() | {"instance_dir": str(tmp_path), "config_json": json.dumps(wanted)}
    with subprocess.Popen([sys.executable, "-m", "local_testbed.standins", "run", tmp_path]) as stand_in:
        try:
            eventually((tmp_path / "ready").exists, 60)
            assert ansible.run("standin.yml", "dn", variables)["changed"]
        finally:
            stand_in.terminate()
    assert json.loads((tmp_path / "config.json").read_text()) == wanted
