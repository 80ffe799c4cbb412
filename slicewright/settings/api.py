from slicewright.settings.section import Port, Section


class ApiSettings(Section):
    host: str = "127.0.0.1"
    port: Port | None = None
    """XOS's 9101 if that is free, else any."""
