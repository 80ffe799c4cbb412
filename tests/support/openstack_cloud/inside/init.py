"""The cloud's first process. It starts each service as soon as those that it needs are up."""

import os
import socket
import sys
import time
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

import pymysql

from ..layout import AGENT_SOCKET, BRIDGE, MYSQL_SOCKET, SCRATCH, ZONES, State, inside
from . import configuration, seed
from .supervisor import Supervisor, listening
from .wiring import run, sysctl

DATABASES = "keystone glance placement neutron nova nova_api nova_cell0"
# The kernel also sees what a server sends to the switch. It must not act on it.
IGNORE_TAPS = """
table inet cloud {
    chain taps { type filter hook prerouting priority raw; iifname "tap*" drop; }
}
"""


def prepare_namespaces(state):
    run("mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", "/run")
    run("mount", "-t", "sysfs", "sysfs", "/sys")
    run("ip", "link", "set", "lo", "up")
    sysctl({"ipv4/conf/all/arp_ignore": 1, "ipv4/ip_forward": 0, "ipv6/conf/default/disable_ipv6": 1})
    run("nft", "-f", "-", input=IGNORE_TAPS)
    SCRATCH.mkdir(0o700)
    os.environ.update(
        HOME=str(SCRATCH),
        TMPDIR=str(SCRATCH),
        LANG="C.UTF-8",
        OVS_RUNDIR=str(state.ovs),
        EVENTLET_NO_GREENDNS="yes",
        PYTHONWARNINGS="ignore",
    )


class Cloud:
    def __init__(self, state):
        self.state = state
        self.supervisor = Supervisor(state.log)
        self.start = self.supervisor.start

    def boot(self):
        began = time.monotonic()
        threads = ThreadPoolExecutor(32)
        steps = {}

        def step(name, needs, action, *arguments):
            awaited = [steps[need] for need in needs.split()]

            def work():
                for future in awaited:
                    future.result()
                action(*arguments)
                print(f"{name} ({time.monotonic() - began:.0f} s)", flush=True)

            steps[name] = threads.submit(work)

        def service(name, needs, ready, *arguments):
            step(name, needs, self.start, name, inside("services", *arguments), ready)

        admin = seed.Admin(self.state)
        step("mariadb", "", self.mariadb)
        step("rabbitmq", "", self.rabbitmq)
        step("memcached", "", self.memcached)
        step("switch", "", self.switch)
        for name in "keystone", "nova", "neutron", "glance":
            service(f"{name}-schema", "mariadb", None, f"{name}_schema")
        service("keystone", "keystone-schema memcached", listening(5000), "keystone")
        service("placement", "mariadb", listening(8778), "placement")
        service("glance", "glance-schema", listening(9292), "glance")
        step("catalog", "keystone", admin.catalog)
        step("agent", "neutron-schema switch", self.start, "agent", inside("agent"), listening(AGENT_SOCKET))
        service("neutron", "agent rabbitmq", listening(9696), "neutron")
        base = "nova-schema rabbitmq catalog placement"
        service("nova-conductor", base, "Starting conductor node", "nova", "conductor")
        service("nova-scheduler", base, "Starting scheduler node", "nova", "scheduler")
        service("nova-api", base, listening(8774), "nova", "api_os_compute")
        for host in ZONES:
            service(host, "nova-conductor", "Looking for unclaimed instances", "nova_compute", host)
        step("image", "glance catalog", admin.image)
        step("management", "neutron catalog", admin.management)
        step("flavors", "nova-api", admin.flavors)
        step("zones", f"nova-api nova-scheduler {' '.join(ZONES)}", admin.zones)
        for future in wait(steps.values(), return_when=FIRST_EXCEPTION).done:
            future.result()
        return time.monotonic() - began

    def mariadb(self):
        options = ["--no-defaults", "--user=root", f"--datadir={SCRATCH}/mysql", "--innodb-log-file-size=16M"]
        self.start("mariadb-install", ["mariadb-install-db", *options, "--skip-test-db", "--force"])
        options += [f"--socket={MYSQL_SOCKET}", "--skip-name-resolve", "--max-connections=500"]
        self.start("mariadb", ["mariadbd", *options, "--character-set-server=utf8mb4"], listening(3306))
        with pymysql.connect(unix_socket=str(MYSQL_SOCKET), user="root") as connection:
            for name in DATABASES.split():
                connection.query(f"CREATE DATABASE {name} CHARACTER SET utf8")
            grant = "GRANT ALL ON *.* TO cloud IDENTIFIED BY %s WITH GRANT OPTION"
            connection.cursor().execute(grant, [self.state.password])

    def rabbitmq(self):
        self.start(
            "rabbitmq",
            # The one on the path changes to the machine's rabbitmq user and its folders.
            ["/usr/lib/rabbitmq/bin/rabbitmq-server"],
            listening(5672),
            ERL_EPMD_ADDRESS="127.0.0.1",
            RABBITMQ_NODENAME="cloud@localhost",
            RABBITMQ_CONF_ENV_FILE="/dev/null",
            RABBITMQ_CONFIG_FILE=str(self.state.etc / "rabbitmq.conf"),
            RABBITMQ_ENABLED_PLUGINS_FILE=str(self.state.etc / "rabbitmq-plugins"),
            RABBITMQ_MNESIA_BASE=str(SCRATCH / "rabbitmq"),
            RABBITMQ_LOG_BASE=str(self.state.log),
            RABBITMQ_LOGS="-",
            # One scheduler, which sleeps when idle.
            RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS="+S 1 +sbwt none +sbwtdcpu none +sbwtdio none",
        )

    def memcached(self):
        self.start("memcached", ["memcached", "-u", "root", "-l", "127.0.0.1", "-t", "1"], listening(11211))

    def switch(self):
        database, address = SCRATCH / "switch.db", self.state.ovs / "db.sock"
        run("ovsdb-tool", "create", database)
        self.start("ovsdb", ["ovsdb-server", database, f"--remote=punix:{address}"], listening(address))
        threads = "other_config:n-handler-threads=1", "other_config:n-revalidator-threads=1"
        bridge = f"add-br {BRIDGE} -- set bridge {BRIDGE} datapath_type=netdev fail_mode=secure"
        run("ovs-vsctl", "--no-wait", "init", "--", "set", "open", ".", *threads, "--", *bridge.split())
        ready = listening(self.state.ovs / f"{BRIDGE}.mgmt")
        self.start("switch", ["ovs-vswitchd", "--disable-system", "--pidfile"], ready)


def main():
    state = State.current()
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(str(state.control))
    # Clients take the process that listens for the one to kill, so this is done before the fork.
    listener.listen()
    if worker := os.fork():
        # Process 1 only reaps: doing so beside the supervisor would steal its children's exit statuses.
        while os.wait()[0] != worker:
            pass
        return
    try:
        prepare_namespaces(state)
        configuration.write_all(state)
        cloud = Cloud(state)
        print(f"ready in {cloud.boot():.0f} s", flush=True)
        cloud.supervisor.serve(listener)
    except Exception:
        sys.excepthook(*sys.exc_info())
        os._exit(1)  # Without waiting for the steps that are still under way.


if __name__ == "__main__":
    main()
