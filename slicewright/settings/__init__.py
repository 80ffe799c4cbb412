"""`settings.yaml` in the home folder. Every key is optional; docs/reference.md lists them."""

import re
from urllib.parse import quote

from pydantic import Field

from nssf_vnf.sql import sqlite_file
from slice_control.edge.functions import EdgeFunctions
from slice_control.edge.latency import LatencyRules
from slicewright.home import Home
from slicewright.settings.api import ApiSettings
from slicewright.settings.cloud import CloudSettings
from slicewright.settings.edge import EdgeSettings
from slicewright.settings.log import LogSettings
from slicewright.settings.loop import MonitorSettings, ScalingSettings
from slicewright.settings.nssf import NssfSettings
from slicewright.settings.section import DatabaseUrl, Section
from user_files import read_text
from user_files.documents import load_document


class Settings(Section):
    database: DatabaseUrl = Field(default="", repr=False)
    hss_database: DatabaseUrl = Field(default="", repr=False)
    api: ApiSettings = ApiSettings()
    cloud: CloudSettings = CloudSettings()
    edge: EdgeSettings = EdgeSettings()
    log: LogSettings = LogSettings()
    nssf: NssfSettings = NssfSettings()
    monitor: MonitorSettings = MonitorSettings()
    scaling: ScalingSettings = ScalingSettings()

    def edge_site(self) -> str | None:
        if self.cloud.kind != "local":
            return self.edge.site
        return "edge" if any(node.site == "edge" for node in self.cloud.testbed.nodes.values()) else None

    def edge_functions(self) -> EdgeFunctions:
        always = self.cloud.kind == "local" if self.edge.always_probe is None else self.edge.always_probe
        return EdgeFunctions(self.edge_site(), always)

    def latency_rules(self) -> LatencyRules:
        return LatencyRules(self.edge_site(), **self.edge.model_dump(exclude={"site", "always_probe"}))


def load_settings(home: Home) -> Settings:
    settings = Settings()
    if home.settings_file.exists():
        document = load_document(read_text(home.settings_file), str(home.settings_file))
        if document.data is not None:
            settings = document.validate(Settings)
    embedded = {"database": "models.db", "hss_database": "hss.db"}
    folder = _folder_url(home)
    urls = {key: getattr(settings, key) or f"{folder}/{file}" for key, file in embedded.items()}
    return settings.model_copy(update=urls)


def _folder_url(home: Home) -> str:
    """Quotes only what would be misread: the NSSF's cache is void once its database's URL changes."""
    bare = f"sqlite:///{home.path}"
    url = re.sub(r"\?|%(?=[0-9A-Fa-f]{2})", lambda found: quote(found[0]), bare)
    if url == bare or (home.path / "models.db").exists():
        return url
    # Earlier releases left the models where the bare URL leads. They stay in use, unless that is a home too.
    stray = sqlite_file(f"{bare}/models.db")
    has_models = stray and stray.is_file() and stray.with_name(f"{stray.name}.lock").exists()
    return bare if stray and has_models and not stray.with_name("token").exists() else url
