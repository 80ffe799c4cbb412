"""Nova's virt driver. It keeps nothing in memory, so servers outlive nova-compute."""

import base64
import time

import nova.conf
from nova import exception
from nova.compute import power_state
from nova.objects.migrate_data import LibvirtLiveMigrateData
from nova.virt import driver, hardware

from .server import Server

CONF = nova.conf.CONF
SIZES = {"VCPU": 8, "MEMORY_MB": 16384, "DISK_GB": 2000}
MIGRATION = "test-cloud:migration"


def describe(vif):
    """One of Nova's interfaces as plain data."""
    addresses, routes = [], []
    for subnet in vif["network"]["subnets"]:
        if subnet["version"] == 4 and subnet["ips"]:
            addresses += [f"{ip['address']}/{subnet['cidr'].partition('/')[2]}" for ip in subnet["ips"]]
            routes += [(route["cidr"], route["gateway"]["address"]) for route in subnet["routes"]]
            if subnet["gateway"] and subnet["gateway"]["address"]:
                routes.append(("default", subnet["gateway"]["address"]))
    # A server may hold its subnet's gateway address itself.
    own = {address.partition("/")[0] for address in addresses}
    routes = [(destination, gateway) for destination, gateway in routes if gateway not in own]
    mtu = vif["network"].get_meta("mtu")
    return {"id": vif["id"], "mac": vif["address"], "mtu": mtu, "addresses": addresses, "routes": routes}


class NamespaceDriver(driver.ComputeDriver):
    capabilities = driver.ComputeDriver.capabilities | {
        "supports_attach_interface": True,
        "supports_image_type_raw": True,
        "supports_image_type_qcow2": True,
    }

    def init_host(self, host):
        pass

    def get_host_ip_addr(self):
        return CONF.my_ip

    def get_available_nodes(self, refresh=False):
        return [CONF.host]

    def get_available_resource(self, nodename):
        # Nova works out what is in use from its own records.
        return {
            "vcpus": SIZES["VCPU"],
            "memory_mb": SIZES["MEMORY_MB"],
            "local_gb": SIZES["DISK_GB"],
            **dict.fromkeys(["vcpus_used", "memory_mb_used", "local_gb_used"], 0),
            "disk_available_least": SIZES["DISK_GB"],
            "hypervisor_type": "namespaces",
            "hypervisor_version": 1,
            "hypervisor_hostname": nodename,
            "cpu_info": "{}",
            "numa_topology": None,
            "supported_instances": [],
        }

    def update_provider_tree(self, provider_tree, nodename, allocations=None):
        ratios = self._get_allocation_ratios(provider_tree.data(nodename).inventory)
        steps = {"min_unit": 1, "step_size": 1, "reserved": 0}
        inventory = {
            kind: {"total": size, "max_unit": size, "allocation_ratio": ratios[kind], **steps}
            for kind, size in SIZES.items()
        }
        provider_tree.update_inventory(nodename, inventory)

    def list_instance_uuids(self):
        return [server.uuid for server in Server.all() if server.host == CONF.host]

    list_instances = list_instance_uuids

    def get_info(self, instance, use_cache=True):
        running = self._existing(instance).is_running()
        return hardware.InstanceInfo(state=power_state.RUNNING if running else power_state.SHUTDOWN)

    def get_console_output(self, context, instance):
        return self._existing(instance).console.read_bytes()

    def spawn(self, context, instance, image_meta, files, password, allocations, network_info=None, **_):
        metadata = {
            "hostname": instance.hostname,
            "public_key": instance.key_data,
            "user_data": base64.b64decode(instance.user_data or "").decode(errors="replace"),
        }
        Server(instance.uuid).create(CONF.host, metadata)
        self.power_on(context, instance, network_info)

    def destroy(self, context, instance, *_, **__):
        Server(instance.uuid).delete()

    def cleanup(self, *_, **__):
        pass

    def power_on(self, context, instance, network_info, *_, **__):
        self._existing(instance).start([describe(vif) for vif in network_info or ()])

    reboot = power_on

    def power_off(self, instance, timeout=0, retry_interval=0):
        self._existing(instance).stop()

    def attach_interface(self, context, instance, image_meta, vif):
        self._existing(instance).attach(describe(vif))

    def detach_interface(self, context, instance, vif):
        self._existing(instance).detach(vif["id"])

    def plug_vifs(self, instance, network_info):
        """Ports stay plugged for as long as the server runs."""

    unplug_vifs = plug_vifs

    # The hosts share a kernel and a switch, so a live migration only changes the server's owner.
    # The server's metadata can make it go wrong, at the points where libvirt's does.

    def check_can_live_migrate_destination(self, context, instance, *_, **__):
        if instance.metadata.get(MIGRATION) == "refused":
            raise exception.MigrationPreCheckError(reason="the CPUs do not match")
        return LibvirtLiveMigrateData(is_shared_instance_path=True, is_shared_block_storage=True)

    def check_can_live_migrate_source(self, context, instance, dest_check_data, block_device_info=None):
        dest_check_data.block_migration = False
        return dest_check_data

    def pre_live_migration(self, context, instance, block_device_info, network_info, disk_info, migrate_data):
        if instance.metadata.get(MIGRATION) == "unprepared":
            raise exception.DestinationDiskExists(path=instance.uuid)
        return migrate_data

    def live_migration(self, context, instance, dest, post, recover, block_migration=False, data=None):
        if instance.metadata.get(MIGRATION) in ("slow", "aborted"):
            time.sleep(4)
        if instance.metadata.get(MIGRATION) == "aborted":
            recover(context, instance, dest, data)
            return
        self._existing(instance).host = dest
        post(context, instance, dest, block_migration, data)

    cleanup_live_migration_destination_check = post_live_migration_at_source = cleanup
    post_live_migration_at_destination = rollback_live_migration_at_destination = cleanup

    def _existing(self, instance):
        server = Server(instance.uuid)
        if not server.host:
            raise exception.InstanceNotFound(instance_id=instance.uuid)
        return server
