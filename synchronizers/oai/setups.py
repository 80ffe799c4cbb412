"""What each OAI program must be told. Its PLMN, keys and all else stay as the image has them."""

from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

from synchronizers.faults import PermanentFault

REGISTRATION_PORT, GTP_API_PORT, MYSQL_PORT = 9999, 8888, 3306
MME_DIAMETER = "freeDiameter/mme_fd.conf"

Value = str | dict[str, str]
"""Text, or what only the machine knows of one of its addresses."""


@dataclass(frozen=True)
class Setup:
    """File names are relative to OAI's configuration folder."""

    program: str
    edits: dict[str, dict[str, Value]]
    """The values to set in the image's files. The program is started with the first file."""
    files: dict[str, str] = field(default_factory=dict)
    """Written whole."""
    environment: dict[str, str] = field(default_factory=dict)
    epoch: str = ""
    """A change restarts the program, though no file differs."""


def spgwc(address: str) -> Setup:
    values = {
        **_interface("SGW", "S11", address),
        **_interface("SGW", "S1U_S12_S4_UP", None),
        "PGW_INTERFACE_NAME_FOR_SGI": "none",
        "PGW_MASQUERADE_SGI": "no",
        "PCEF_ENABLED": "no",
    }
    return Setup("spgw", {"spgw.conf": values}, {"spgwc.conf": _registration(address)})


def spgwu(address: str, sgi_address: str, spgwc_address: str, spgwc_epoch: str) -> Setup:
    """It registers only as it starts, so it must start again whenever its SPGW-C has."""
    values = {
        **_interface("SGW", "S11", None),
        **_interface("SGW", "S1U_S12_S4_UP", address),
        "PGW_INTERFACE_NAME_FOR_SGI": {"interface_of": sgi_address},
        "PGW_MASQUERADE_SGI": "yes",
    }
    own = f'SPGWU_GTP_API_SERVER_IPV4_ADDRESS = "{address}";\n'
    files = {"spgwu.conf": _registration(spgwc_address) + own}
    return Setup("spgwu", {"spgw.conf": values}, files, epoch=spgwc_epoch)


def mme(address: str, hss_address: str, nssf: str, fallback_spgwc: str) -> Setup:
    values = {
        **_interface("MME", "S1_MME", address),
        **_interface("MME", "S11_MME", address),
        "SGW_IPV4_ADDRESS_FOR_S11": f"{fallback_spgwc}/32",  # It demands a mask, and ignores it.
    }
    edits: dict[str, dict[str, Value]] = {"mme.conf": values, MME_DIAMETER: {"ConnectTo": hss_address}}
    return Setup("mme", edits, environment={"SLICEWRIGHT_NSSF": nssf})


def hss(database: str) -> Setup:
    url = urlsplit(database)
    if not (url.scheme.startswith("mysql") and url.hostname and url.username and url.path[1:]):
        raise PermanentFault("OAI's HSS needs hss_database to be mysql://USER:PASSWORD@HOST/DATABASE")
    values: dict[str, Value] = {
        "MYSQL_server": url.hostname,
        "MYSQL_user": unquote(url.username),
        "MYSQL_pass": unquote(url.password or ""),
        "MYSQL_db": unquote(url.path[1:]),
    }
    # The file has no key for the port, but the MySQL client library reads this.
    return Setup("oai_hss", {"hss.conf": values}, environment={"MYSQL_TCP_PORT": str(url.port or MYSQL_PORT)})


def _interface(node: str, reference_point: str, address: str | None) -> dict[str, Value]:
    return {
        f"{node}_INTERFACE_NAME_FOR_{reference_point}": {"interface_of": address} if address else "none",
        f"{node}_IPV4_ADDRESS_FOR_{reference_point}": {"cidr_of": address} if address else "0.0.0.0/24",
    }


def _registration(spgwc_address: str) -> str:
    """OAI reads these lines with code of its own, which knows no comments."""
    return (
        f'SPGWC_REGISTRATION_SERVER_IPV4_ADDRESS = "{spgwc_address}";\n'
        f"SPGWC_REGISTRATION_SERVER_PORT = {REGISTRATION_PORT};\n"
        f"SPGWU_GTP_API_SERVER_PORT = {GTP_API_PORT};\n"
    )
