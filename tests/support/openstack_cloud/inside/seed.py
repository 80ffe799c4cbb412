"""What an operator would set up on a new cloud, done through its APIs."""

import time

from keystoneauth1 import session
from keystoneauth1.identity import v3

from ..layout import ENDPOINTS, MANAGEMENT_CIDR, OUTER_ADDRESS, OUTER_OWNER, REGION, ZONES
from .supervisor import PATIENCE, Failure

FLAVORS = {"m1.tiny": (1, 64, 1), "m1.small": (1, 1024, 10), "m1.medium": (2, 2048, 20)}


class Admin:
    def __init__(self, state):
        self._password = state.password
        self._session = session.Session(v3.Password(**state.credentials("admin")), timeout=PATIENCE)

    def catalog(self):
        for kind in ENDPOINTS.keys() - {"identity"}:
            service = self._create("identity", "services", type=kind, name=kind)
            for interface in "public", "internal":
                where = {"interface": interface, "url": ENDPOINTS[kind], "region_id": REGION}
                self._create("identity", "endpoints", service_id=service, **where)
        project = self._create("identity", "projects", name="demo", domain_id="default")
        user = self._create("identity", "users", name="demo", domain_id="default", password=self._password)
        (role,) = self._call("GET", "identity", "roles?name=member").json()["roles"]
        self._call("PUT", "identity", f"projects/{project}/users/{user}/roles/{role['id']}")

    def image(self):
        fields = {"visibility": "public", "disk_format": "raw", "container_format": "bare"}
        image = self._call("POST", "image", "v2/images", json={"name": "slicewright-standins", **fields})
        binary = {"Content-Type": "application/octet-stream"}
        self._call("PUT", "image", f"v2/images/{image.json()['id']}/file", data=bytes(512), headers=binary)

    def management(self):
        network = self._create("network", "v2.0/networks", name="management", shared=True)
        on_it = {"network_id": network, "name": "management"}
        self._create("network", "v2.0/subnets", **on_it, cidr=MANAGEMENT_CIDR, ip_version=4, gateway_ip=None)
        address = [{"ip_address": OUTER_ADDRESS}]
        self._create("network", "v2.0/ports", **on_it, fixed_ips=address, device_owner=OUTER_OWNER)

    def flavors(self):
        for name, (vcpus, ram, disk) in FLAVORS.items():
            self._create("compute", "flavors", name=name, vcpus=vcpus, ram=ram, disk=disk)

    def zones(self):
        deadline = time.monotonic() + PATIENCE
        while self._hosts_in_placement() < len(ZONES):
            if time.monotonic() > deadline:
                raise Failure("the hosts did not report to Placement")
            time.sleep(0.3)
        for host, zone in ZONES.items():
            aggregate = self._create("compute", "os-aggregates", name=zone, availability_zone=zone)
            member = {"add_host": {"host": host}}
            self._call("POST", "compute", f"os-aggregates/{aggregate}/action", json=member)

    def _hosts_in_placement(self):
        version = {"OpenStack-API-Version": "placement 1.4"}
        answer = self._call("GET", "placement", "resource_providers?resources=VCPU:1", headers=version)
        return len(answer.json()["resource_providers"])

    def _create(self, service, path, /, **fields):
        noun = path.rpartition("/")[2].removeprefix("os-").removesuffix("s")
        return self._call("POST", service, path, json={noun: fields}).json()[noun]["id"]

    def _call(self, method, service, path, **options):
        return self._session.request(f"{ENDPOINTS[service]}/{path}", method, **options)
