"""The services' configuration files."""

import configparser
import json
import secrets

from ..layout import ENDPOINTS, REGION, SCRATCH, ZONES

TRANSPORT = "rabbit://guest:guest@127.0.0.1:5672/"
MEMCACHED = "127.0.0.1:11211"
AUTH_TOKEN = "keystonemiddleware.auth_token:filter_factory"


def write_all(state):
    (state.etc / "password").write_text(secrets.token_hex(12))
    clouds = {user: {"region_name": REGION, "auth": state.credentials(user)} for user in ("admin", "demo")}
    (state.etc / "clouds.yaml").write_text(json.dumps({"clouds": clouds}, indent=2))
    (state.etc / "rabbitmq.conf").write_text("listeners.tcp.1 = 127.0.0.1:5672\n")
    (state.etc / "rabbitmq-plugins").write_text("[].\n")
    for service in _keystone, _placement, _glance, _neutron, _nova:
        for name, sections in service(state).items():
            parser = configparser.ConfigParser(interpolation=None)
            parser.read_dict(sections)
            (state.etc / name).parent.mkdir(exist_ok=True)
            with (state.etc / name).open("w") as file:
                parser.write(file)


def _client(state):
    return {"auth_type": "password", "region_name": REGION, **state.credentials("admin")}


def _common(state):
    tokens = {"www_authenticate_uri": ENDPOINTS["identity"], "memcached_servers": MEMCACHED}
    return {
        "keystone_authtoken": _client(state) | tokens,
        "oslo_concurrency": {"lock_path": SCRATCH / "locks"},
        # Heartbeats between processes of one machine only cost CPU.
        "oslo_messaging_rabbit": {"heartbeat_timeout_threshold": 0},
    }


def _pipeline(name, *factories):
    """Paste sections for some filters and, last, an application."""
    steps = [f"{name}-{position}" for position in range(len(factories))]
    sections = {f"pipeline:{name}": {"pipeline": " ".join(steps)}}
    for step, factory in zip(steps, factories, strict=True):
        kind = "app" if step == steps[-1] else "filter"
        sections[f"{kind}:{step}"] = {f"paste.{kind}_factory": factory}
    return sections


def _keystone(state):
    keys = {"key_repository": SCRATCH / "fernet"}
    return {
        "keystone.conf": {
            "DEFAULT": {"use_stderr": True},
            "database": {"connection": state.database_url("keystone")},
            "cache": {"enabled": True, "backend": "dogpile.cache.memcached", "memcache_servers": MEMCACHED},
            "identity": {"password_hash_rounds": 4},
            **dict.fromkeys(["fernet_tokens", "fernet_receipts", "credential"], keys),
        }
    }


def _placement(state):
    database = {"connection": state.database_url("placement"), "sync_on_startup": True}
    return {"placement.conf": {"placement_database": database, **_common(state)}}


def _glance(state):
    middleware = "glance.api.middleware"
    return {
        "glance.conf": {
            "DEFAULT": {"bind_host": "127.0.0.1", "workers": 0, "enabled_backends": "local:file"},
            "database": {"connection": state.database_url("glance")},
            "glance_store": {"default_backend": "local"},
            **{
                store: {"filesystem_store_datadir": SCRATCH / "images" / store}
                for store in ("local", "os_glance_staging_store", "os_glance_tasks_store")
            },
            "paste_deploy": {"flavor": "keystone", "config_file": state.etc / "glance-paste.ini"},
            **_common(state),
        },
        "glance-paste.ini": {
            "pipeline:glance-api-keystone": {"pipeline": "versions root"},
            "filter:versions": {
                "paste.filter_factory": f"{middleware}.version_negotiation:VersionNegotiationFilter.factory"
            },
            "composite:root": {"use": "egg:Paste#urlmap", "/v2": "api"},
            **_pipeline(
                "api",
                AUTH_TOKEN,
                f"{middleware}.context:ContextMiddleware.factory",
                "glance.api.v2.router:API.factory",
            ),
        },
    }


def _neutron(state):
    return {
        "neutron.conf": {
            "DEFAULT": {
                "bind_host": "127.0.0.1",
                **dict.fromkeys(["api_workers", "rpc_workers", "rpc_state_report_workers"], 0),
                "core_plugin": "ml2",
                "service_plugins": "router,qos",
                "api_paste_config": state.etc / "neutron-paste.ini",
                "transport_url": TRANSPORT,
                "state_path": SCRATCH,
                "dhcp_agent_notification": False,
                "router_auto_schedule": False,
            },
            "database": {"connection": state.database_url("neutron")},
            "ml2": {
                "type_drivers": "flat,vlan",
                "tenant_network_types": "vlan",
                "mechanism_drivers": "namespaces",
                "extension_drivers": "port_security,qos",
            },
            "ml2_type_vlan": {"network_vlan_ranges": "tenants:1:500"},
            "quotas": {
                f"quota_{kind}": 500 for kind in ("network", "subnet", "port", "router", "security_group")
            }
            | {"quota_security_group_rule": 5000},
            "nova": _client(state),
            "placement": _client(state),
            **_common(state),
        },
        "neutron-paste.ini": {
            "composite:neutron": {"use": "egg:Paste#urlmap", "/": "versions", "/v2.0": "api"},
            "app:versions": {"paste.app_factory": "neutron.pecan_wsgi.app:versions_factory"},
            **_pipeline(
                "api",
                f"{__package__}.mechanism:tell_agent",
                "oslo_middleware:RequestId.factory",
                "oslo_middleware:CatchErrors.factory",
                AUTH_TOKEN,
                "neutron.auth:NeutronKeystoneContext.factory",
                "neutron.api.extensions:plugin_aware_extension_middleware_factory",
                "neutron.api.v2.router:APIRouter.factory",
            ),
        },
        # Neutron finds mechanism drivers only by entry point, and this folder is on its path.
        "namespaces-0.dist-info/entry_points.txt": {
            "neutron.ml2.mechanism_drivers": {"namespaces": f"{__package__}.mechanism:Mechanism"}
        },
    }


def _nova(state):
    api = "nova.api.openstack"
    front = "nova.api.compute_req_id:ComputeReqIdMiddleware.factory", f"{api}:FaultWrapper.factory"
    return {
        "nova.conf": {
            "DEFAULT": {
                "my_ip": "127.0.0.1",
                "osapi_compute_listen": "127.0.0.1",
                "osapi_compute_workers": 1,
                "transport_url": TRANSPORT,
                "state_path": SCRATCH,
                "compute_driver": "namespaces.NamespaceDriver",
                "cpu_allocation_ratio": 16,
                "ram_allocation_ratio": 1.5,
                "reserved_host_memory_mb": 0,
                # Rare reports save CPU, and a starved host is not taken for dead.
                "report_interval": 60,
                "service_down_time": 600,
                "rpc_response_timeout": 180,
            },
            "wsgi": {"api_paste_config": state.etc / "nova-paste.ini"},
            "conductor": {"workers": 1},
            "scheduler": {"workers": 1, "limit_tenants_to_placement_aggregate": True},
            "compute": {"live_migration_wait_for_vif_plug": False},
            "quota": {"instances": 200, "cores": 400, "ram": 409600},
            "vnc": {"enabled": False},
            "notifications": {"notification_format": "unversioned"},
            "neutron": _client(state),
            "placement": _client(state),
            **_common(state),
        },
        # Apart, because nova-compute must not be told of a database.
        "nova-database.conf": {
            "api_database": {"connection": state.database_url("nova_api")},
            "database": {"connection": state.database_url("nova")},
        },
        **{f"{host}.conf": {"DEFAULT": {"host": host}} for host in ZONES},
        "nova-paste.ini": {
            "composite:osapi_compute": {
                "use": f"call:{api}.urlmap:urlmap_factory",
                "/": "versions",
                "/v2.1": "version",
                "/v2.1/+": "api",
            },
            **_pipeline("versions", *front, f"{api}.compute.versions:Versions.factory"),
            **_pipeline("version", *front, f"{api}.compute.versions:VersionsV2.factory"),
            **_pipeline(
                "api",
                *front,
                "oslo_middleware:RequestBodySizeLimiter.factory",
                AUTH_TOKEN,
                "nova.api.auth:NovaKeystoneContext.factory",
                f"{api}.compute:APIRouterV21.factory",
            ),
        },
    }
