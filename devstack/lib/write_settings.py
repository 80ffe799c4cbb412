"""Writes settings.yaml into a home, from the plugin's variables in the environment, and checks it."""

import os
import sys
from pathlib import Path
from typing import Any

import yaml

from slicewright.home import Home, write_private
from slicewright.settings import load_settings
from user_files import InputError


def given(name: str) -> str:
    return os.environ.get(f"SLICEWRIGHT_{name}", "")


def settings() -> dict[str, Any]:
    cloud: dict[str, Any] = {
        "kind": "openstack",
        "image": given("IMAGE"),
        "flavor": given("FLAVOR"),
        "software": given("SOFTWARE"),
        "openstack": {
            "cloud": given("CLOUD"),
            "management_network": given("MANAGEMENT_NETWORK"),
            "ssh_user": given("SSH_USER"),
        },
    }
    if url := given("ONOS_URL"):
        login = {"username": given("ONOS_USER"), "password": given("ONOS_PASSWORD") or "rocks"}
        cloud |= {"fabric": "vtn", "vtn": {"url": url, **login}}
    return {
        "database": given("DATABASE"),
        "hss_database": given("HSS_DATABASE"),
        "api": {"port": given("API_PORT")},
        "monitor": {"port": given("SFLOW_PORT")},
        "cloud": cloud,
    }


if __name__ == "__main__":
    home = Home(Path(sys.argv[1]))
    write_private(home.settings_file, yaml.safe_dump(settings(), sort_keys=False))
    try:
        load_settings(home)
    except InputError as error:
        sys.exit(f"{error}\nCorrect the SLICEWRIGHT_ variable for it in local.conf.")
