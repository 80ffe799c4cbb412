from typing import Literal

from slicewright.settings.section import Section


class LogSettings(Section):
    level: Literal["debug", "info", "warning", "error"] = "info"
    stderr: bool = False
    """As well as the file, for a service manager's journal."""
