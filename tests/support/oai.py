"""What we touch of an OAI image, which is its files and its HSS's tables, and a real libconfig."""

import ctypes
import ctypes.util
from urllib.parse import urlsplit

from tests.support.system import missing

FILES = {
    "spgw.conf": """
S-GW : {
    NETWORK_INTERFACES : {
        # SGW_INTERFACE_NAME_FOR_S11 = "a remark";
        SGW_INTERFACE_NAME_FOR_S11 = "old0"; SGW_IPV4_ADDRESS_FOR_S11 = "192.0.2.1/24";
        SGW_INTERFACE_NAME_FOR_S1U_S12_S4_UP = "old0";  // 3" of cable
        SGW_IPV4_ADDRESS_FOR_S1U_S12_S4_UP   = "192.0.2.1/24";
        SGW_IPV4_PORT_FOR_S1U_S12_S4_UP      = 2152;
    };
};
P-GW = {
    NETWORK_INTERFACES : { PGW_INTERFACE_NAME_FOR_SGI = "old1"; PGW_MASQUERADE_SGI = "yes"; };
    IP_ADDRESS_POOL : { IPV4_LIST = ( "192.168.3.0/24" ); };
    UE_MTU = 1500
    PCEF : { PCEF_ENABLED = "yes"; };
};
""",
    "mme.conf": """
MME : {
    TAI_LIST = ( {MCC="208" ; MNC="93"; TAC = "1"; } );
    NETWORK_INTERFACES : {
        MME_INTERFACE_NAME_FOR_S1_MME = "old0"; MME_IPV4_ADDRESS_FOR_S1_MME = "192.0.2.2/24";
        MME_INTERFACE_NAME_FOR_S11_MME = "old0"; MME_IPV4_ADDRESS_FOR_S11_MME = "192.0.2.2/24";
    };
    S-GW_LIST_SELECTION = ( {ID="one"; SGW_IPV4_ADDRESS_FOR_S11="192.0.2.1/24";},
                            {ID="two"; SGW_IPV4_ADDRESS_FOR_S11="192.0.2.1/24";} );
};
""",
    "freeDiameter/mme_fd.conf": """
Identity = "mme7.example.org";
ConnectPeer = "hss.example.org" { ConnectTo = "192.0.2.3"; No_TLS; port = 3868; };
""",
    "hss.conf": """
HSS : {
    MYSQL_server = "old"; MYSQL_user = "old"; MYSQL_pass = "old"; MYSQL_db = "old";
    OPERATOR_key = "00112233445566778899aabbccddeeff";
};
""",
}

TABLES = (
    """CREATE TABLE users (
        imsi varchar(15) NOT NULL, msisdn varchar(46), imei varchar(15), imei_sv varchar(2),
        ms_ps_status enum('PURGED', 'NOT_PURGED') DEFAULT 'PURGED', rau_tau_timer int unsigned DEFAULT 120,
        ue_ambr_ul bigint unsigned DEFAULT 50000000, ue_ambr_dl bigint unsigned DEFAULT 100000000,
        access_restriction int unsigned, mme_cap int unsigned,
        mmeidentity_idmmeidentity int NOT NULL DEFAULT 0,
        `key` varbinary(16), `RFSP-Index` smallint unsigned, urrp_mme tinyint,
        sqn bigint unsigned NOT NULL, rand varbinary(16) NOT NULL, OPc varbinary(16),
        PRIMARY KEY (imsi, mmeidentity_idmmeidentity)
    ) ENGINE=MyISAM CHARSET=latin1""",
    """CREATE TABLE pdn (
        id int AUTO_INCREMENT, apn varchar(60) NOT NULL, pdn_type varchar(12) DEFAULT 'IPv4',
        pdn_ipv4 varchar(15), pdn_ipv6 varchar(45),
        aggregate_ambr_ul int unsigned DEFAULT 50000000, aggregate_ambr_dl int unsigned DEFAULT 100000000,
        pgw_id int NOT NULL, users_imsi varchar(15) NOT NULL,
        qci tinyint unsigned DEFAULT 9, priority_level tinyint unsigned DEFAULT 15,
        pre_emp_cap varchar(8), pre_emp_vul varchar(8), `LIPA-Permissions` varchar(16),
        PRIMARY KEY (id, pgw_id, users_imsi)
    ) ENGINE=MyISAM CHARSET=latin1""",
)


class HssDatabase:
    def __init__(self, mariadb):
        self.url = mariadb.new_database()
        self._mariadb = mariadb
        for table in TABLES:
            self.query(table)

    def query(self, statement, *values):
        with self._mariadb.connect(urlsplit(self.url).path[1:]) as connection, connection.cursor() as cursor:
            cursor.execute(statement, values or None)
            return list(cursor.fetchall())

    def add(self, imsi, *apns, mme=1):
        columns = "imsi, mmeidentity_idmmeidentity, sqn, rand, `key`"
        self.query(f"INSERT INTO users ({columns}) VALUES (%s, %s, 351, 0xff00fe, 0x8baf)", imsi, mme)
        for apn in apns:
            self.query("INSERT INTO pdn (apn, pgw_id, users_imsi) VALUES (%s, 1, %s)", apn, imsi)

    def rates(self, imsi):
        """In Mb/s: the user's, and those of each APN."""
        users = self.query("SELECT DISTINCT '', ue_ambr_ul, ue_ambr_dl FROM users WHERE imsi = %s", imsi)
        assert len(users) == 1
        pdns = self.query(
            "SELECT apn, aggregate_ambr_ul, aggregate_ambr_dl FROM pdn WHERE users_imsi = %s", imsi
        )
        return {apn or "user": (up / 1e6, down / 1e6) for apn, up, down in users + pdns}


def install_image(root):
    (root / "etc/systemd/system").mkdir(parents=True)
    (root / "usr/local/etc/oai/freeDiameter").mkdir(parents=True)
    for name, text in FILES.items():
        (root / "usr/local/etc/oai" / name).write_text(text)


def read_with_libconfig(content, *paths):
    library = ctypes.CDLL(ctypes.util.find_library("config") or missing("libconfig is not installed"))
    config, value, values = ctypes.create_string_buffer(1024), ctypes.c_char_p(), []
    library.config_init(config)
    assert library.config_read_string(config, content), "libconfig refuses the file"
    for path in paths:
        assert library.config_lookup_string(config, path.encode(), ctypes.byref(value)), path
        values.append(value.value.decode())
    library.config_destroy(config)
    return values
