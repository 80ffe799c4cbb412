"""The cloud and the fabric that the settings choose."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from sqlalchemy import make_url

from local_testbed.testbed import Capabilities, Testbed
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.settings import Settings
from synchronizers.backends import Cloud, Fabric
from synchronizers.faults import PassingFault, PermanentFault
from user_files import InputError, Problem


class Infrastructure:
    def __init__(self, home: Home, settings: Settings) -> None:
        self.testbed: Testbed | None = None
        self.capabilities: Capabilities | None = None
        self.cloud: Cloud
        self.fabric: Fabric
        self._facts: dict[str, Any] = {"kind": settings.cloud.kind}
        self._first_delay = settings.cloud.testbed.delay
        if settings.cloud.kind == "openstack":
            self._open_openstack(home, settings)
        else:
            self.testbed = Testbed(
                home.testbed,
                mode=settings.cloud.testbed.mode,
                nodes=settings.cloud.testbed.compute_nodes(),
                ports=settings.nssf.ports(),
            )
            self.cloud, self.fabric = self.testbed.cloud, self.testbed.fabric

    def start(self) -> None:
        if self.testbed:
            self.capabilities = self.testbed.start()
            self.set_delay(self._first_delay if self.capabilities.user_plane else 0)

    def set_delay(self, round_trip_ms: float) -> None:
        if not self.testbed:
            raise Failure("only the local testbed has a link whose delay can be set")
        try:
            self.testbed.fabric.set_delay(round_trip_ms)
        except (PassingFault, PermanentFault) as fault:
            raise Failure(str(fault)) from fault
        self._facts["delay_ms"] = round_trip_ms

    def stop(self) -> None:
        """End the testbed. A real cloud's servers go on serving."""
        if self.testbed:
            self.testbed.stop()

    def describe(self) -> dict[str, Any]:
        found = self.capabilities
        return {
            **self._facts,
            "user_plane": found is None or found.user_plane,
            "rootless": found is not None and found.rootless,
            "missing": list(found.missing) if found else [],
        }

    def _open_openstack(self, home: Home, settings: Settings) -> None:
        from synchronizers.openstack.cloud import OpenStackCloud
        from synchronizers.openstack.fabric import NeutronFabric
        from synchronizers.openstack.identity import load_identity
        from synchronizers.openstack.inventory import NeutronInventory
        from synchronizers.vtn import VtnFabric

        def bad_setting(field: str, cause: object) -> InputError:
            return InputError([Problem(f"{field}: {cause}", str(home.settings_file), field=field)])

        if not _is_reachable_from_servers(settings.hss_database):
            raise bad_setting(
                "hss_database",
                "on OpenStack the NSSF runs on a server of its own, so write "
                "mysql://USER:PASSWORD@HOST/DATABASE with a HOST that both it and this machine reach",
            )
        try:
            identity = load_identity(settings.database)
        except (PassingFault, PermanentFault) as fault:
            raise Failure(str(fault)) from fault
        self.cloud = cloud = OpenStackCloud(settings.cloud.openstack_options(), identity, home.path / "ssh")
        try:
            cloud.api.configure()
        except PermanentFault as fault:
            raise bad_setting("cloud.openstack.cloud", fault) from fault
        if settings.cloud.fabric == "vtn" and (vtn := settings.cloud.vtn):
            password = vtn.password.get_secret_value()
            self.fabric = VtnFabric(vtn.url, vtn.username, password, NeutronInventory(cloud))
        else:
            self.fabric = NeutronFabric(cloud.networks)
        self._facts |= {"fabric": settings.cloud.fabric, "tag": identity.mark}


def _is_reachable_from_servers(database: str) -> bool:
    try:
        url = make_url(database)
    except ValueError:
        return False
    host = (url.host or "localhost").lower()
    with suppress(ValueError):
        if ip_address(host).is_loopback or ip_address(host).is_unspecified:
            return False
    return url.get_backend_name() == "mysql" and host != "localhost" and "unix_socket" not in url.query
