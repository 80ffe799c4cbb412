"""Start one OpenStack service. Debian's python3-* packages have the code but few of the commands."""

import gc
import importlib
import os
import sys

from ..layout import ENDPOINTS, REGION, ZONES, State

STATE = State.current()


def _arguments(program, *files):
    sys.argv = [program, *(f"--config-file={STATE.etc / file}" for file in files)]


def _serve(application, port):
    import waitress

    waitress.serve(application, host="127.0.0.1", port=port, threads=4)


def keystone():
    from keystone.server import wsgi

    _arguments("keystone")
    os.environ["OS_KEYSTONE_CONFIG_DIR"] = str(STATE.etc)
    _serve(wsgi.initialize_public_application(), 5000)


def keystone_schema():
    from keystone.cmd import bootstrap, cli
    from keystone.common import fernet_utils
    from keystone.common.sql import upgrades
    from keystone.server import configure

    _arguments("keystone-manage")
    configure(config_files=[str(STATE.etc / "keystone.conf")])
    upgrades.offline_sync_database_to_version()
    keys = fernet_utils.FernetUtils(cli.CONF.fernet_tokens.key_repository, 3, "fernet_tokens")
    keys.create_key_directory()
    keys.initialize_key_repository()
    first = bootstrap.Bootstrapper()
    first.admin_username = first.project_name = first.admin_role_name = "admin"
    first.admin_password = STATE.password
    first.service_name = "keystone"
    first.region_id = REGION
    first.public_url = first.internal_url = ENDPOINTS["identity"]
    first.bootstrap()


def placement():
    from placement import wsgi

    _arguments("placement")
    os.environ["OS_PLACEMENT_CONFIG_DIR"] = str(STATE.etc)
    _serve(wsgi.init_application(), 8778)


def glance():
    from glance.cmd import api

    _arguments("glance-api", "glance.conf")
    api.main()


def glance_schema():
    from glance.cmd import manage

    _arguments("glance-manage", "glance.conf")
    sys.argv.append("db_sync")
    manage.main()


def neutron():
    sys.path.append(str(STATE.etc))
    importlib.import_module("neutron.cmd.eventlet")  # Patches the standard library, so it comes first.
    _load_relations_by_key()
    from neutron.cmd.eventlet import server
    from neutron.plugins.ml2 import ovo_rpc

    # It would read each changed object again to send it to agents, and ours reads the tables.
    ovo_rpc._ObjectChangeHandler.handle_event = lambda *_, **__: None

    _arguments("neutron-server", "neutron.conf")
    server.main()


def _load_relations_by_key():
    """Neutron spends most of its time building subqueries. Loading by key gives the same rows."""
    from sqlalchemy import orm

    def by_key(declare):
        def wrapper(*arguments, **options):
            if options.get("lazy") == "subquery":
                options["lazy"] = "selectin"
            return declare(*arguments, **options)

        return wrapper

    orm.relationship, orm.backref = by_key(orm.relationship), by_key(orm.backref)


def neutron_schema():
    """Straight from the models: replaying every migration since 2015 takes several times as long."""
    import sqlalchemy
    from neutron.db.migration.models import head

    head.get_metadata().create_all(sqlalchemy.create_engine(STATE.database_url("neutron")))


def nova(command):
    _arguments(f"nova-{command}", "nova.conf", "nova-database.conf")
    importlib.import_module(f"nova.cmd.{command}").main()


def nova_compute(host):
    from nova.cmd import compute

    # Nova looks for drivers only under nova.virt.
    sys.modules["nova.virt.namespaces"] = importlib.import_module(f"{__package__}.driver")
    _arguments("nova-compute", "nova.conf", f"{host}.conf")
    compute.main()


def nova_schema():
    from nova.cmd import manage  # isort: skip (first, as it patches the standard library for eventlet)
    from nova import config, context, objects

    _arguments("nova-manage", "nova.conf", "nova-database.conf")
    config.parse_args(sys.argv)
    objects.register_all()
    manage.ApiDbCommands().sync()
    manage.CellV2Commands().map_cell0()
    manage.CellV2Commands().create_cell(name="cell1")
    if manage.DbCommands().sync():
        sys.exit("Nova's schema was not made")
    admin = context.get_admin_context()
    (cell,) = (cell for cell in objects.CellMappingList.get_all(admin) if not cell.is_cell0())
    for host in ZONES:
        objects.HostMapping(admin, host=host, cell_mapping=cell).create()


if __name__ == "__main__":
    gc.set_threshold(100_000, 20, 100)  # The ORM makes objects so fast that the collector would never rest.
    globals()[sys.argv[1]](*sys.argv[2:])
