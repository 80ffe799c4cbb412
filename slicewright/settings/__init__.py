"""`settings.yaml` in the home folder. Every key is optional; docs/reference.md lists them."""

from pydantic import Field

from slicewright.home import Home
from slicewright.settings.api import ApiSettings
from slicewright.settings.cloud import CloudSettings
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
    log: LogSettings = LogSettings()
    nssf: NssfSettings = NssfSettings()
    monitor: MonitorSettings = MonitorSettings()
    scaling: ScalingSettings = ScalingSettings()


def load_settings(home: Home) -> Settings:
    settings = Settings()
    if home.settings_file.exists():
        document = load_document(read_text(home.settings_file), str(home.settings_file))
        if document.data is not None:
            settings = document.validate(Settings)
    embedded = {"database": "models.db", "hss_database": "hss.db"}
    urls = {key: getattr(settings, key) or f"sqlite:///{home.path / file}" for key, file in embedded.items()}
    return settings.model_copy(update=urls)
