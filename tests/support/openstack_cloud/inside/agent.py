"""Make the switch and the routers follow Neutron. A connection asks for a pass, and a byte reports it."""

import select
import socket
import traceback
from contextlib import suppress

import pymysql

from ..layout import AGENT_SOCKET, BRIDGE, MYSQL_SOCKET, OUTER_OWNER
from . import neutron_state, wiring
from .flows import compile_flows

ROUTER_OWNER = "network:router_interface"


class Agent:
    def __init__(self):
        self._flows = None
        self._links = {}
        self._routes = {}

    def follow(self):
        with pymysql.connect(unix_socket=str(MYSQL_SOCKET), user="root", database="neutron") as database:
            cursor = database.cursor()
            ports, routes = neutron_state.read(cursor)
            database.autocommit(True)
            self._wire([port for port in ports if port.owner in (ROUTER_OWNER, OUTER_OWNER)], routes)
            numbers = wiring.plugged()
            self._install(compile_flows(ports, numbers))
            for port in ports:
                status = "ACTIVE" if port.enabled and port.id in numbers else "DOWN"
                if status != port.status:
                    cursor.execute("UPDATE ports SET status = %s WHERE id = %s", [status, port.id])

    def _wire(self, ports, routes):
        """Plug the ports that no server owns: the routers', and the outer namespace's."""
        links = {
            port.id: (port.mac, port.mtu, port.addresses, port.device if port.owner == ROUTER_OWNER else None)
            for port in ports
        }
        routers = {router for *_, router in links.values() if router}
        for port_id, link in list(self._links.items()):
            if links.get(port_id) != link:
                wiring.unplug(port_id)
                del self._links[port_id]
        for router in self._routes.keys() - routers:
            wiring.delete_namespace(router)
            del self._routes[router]
        for router in routers - self._routes.keys():
            wiring.delete_namespace(router)
            wiring.add_namespace(router, forward=True)
            self._routes[router] = []
        for port_id in links.keys() - self._links.keys():
            wiring.unplug(port_id)  # An earlier agent may have plugged it.
            wiring.plug(port_id, *links[port_id], f"qr-{port_id[:11]}")
            self._links[port_id] = links[port_id]
        for router in routers:
            if self._routes[router] != routes[router]:
                commands = [f"route replace {to} via {hop} proto static" for to, hop in routes[router]]
                script = "\n".join(["route flush proto static", *commands])
                wiring.run("ip", "-batch", "-", input=script, namespace=router)
                self._routes[router] = routes[router]

    def _install(self, flows):
        if flows != self._flows:
            wiring.run("ovs-ofctl", "--bundle", "replace-flows", BRIDGE, "-", input="\n".join(flows))
            # The switch would go on using its cached decisions for a moment.
            wiring.run("ovs-appctl", "revalidator/purge")
            self._flows = flows


def main():
    agent = Agent()
    AGENT_SOCKET.unlink(missing_ok=True)
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(str(AGENT_SOCKET))
    listener.listen(1024)
    while True:
        waiting = [listener.accept()[0]]
        while select.select([listener], [], [], 0)[0]:
            waiting.append(listener.accept()[0])
        report = b"."
        try:
            agent.follow()
        except Exception:
            traceback.print_exc()
            report = b""
        for connection in waiting:
            with suppress(OSError), connection:
                connection.send(report)


if __name__ == "__main__":
    main()
