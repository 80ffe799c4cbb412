"""ONOS's CORD VTN application (opencord/vtn d5e9c6a), played on loopback with its odd status codes.

They come from Java's exceptions: a bad argument is 400, a bad state 409, a null or a wrong cast 500.
"""

import base64
import ipaddress
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

USER, PASSWORD = "onos", "rocks"
TYPES = ("PRIVATE", "PUBLIC", "FLAT", "MANAGEMENT_HOST", "MANAGEMENT_LOCAL", "ACCESS_AGENT", "VSG")


class Status(Exception):
    pass


def check(condition, status, message=""):
    if not condition:
        raise Status(status, message)


def text(value):
    if value is None or value == "" or isinstance(value, dict | list):
        raise ValueError(value)
    return str(value)


def number(value):
    """Jackson reads as 0 what is no number."""
    try:
        return int(value)
    except (TypeError, ValueError):
        return 0


def such_that(read, test):
    def checked(value):
        if not test(result := read(value)):
            raise ValueError(value)
        return result

    return checked


def address(value):
    return str(ipaddress.ip_address(text(value)))


mac = such_that(lambda value: text(value).upper(), re.compile(r"([0-9A-F]{2}:){5}[0-9A-F]{2}").fullmatch)


def providers(value):
    value = value if isinstance(value, list) else []
    both_ways = {text(each["id"]): text(each["bidirectional"]) in ("True", "true", "1") for each in value}
    return [{"id": key, "bidirectional": flag} for key, flag in both_ways.items()]


def pairs(value):
    return [
        {"ip_address": address(e["ip_address"]), "mac_address": mac(e["mac_address"])} for e in value or []
    ]


FIELDS = {
    "ServiceNetwork": {
        "id": text,
        "name": text,
        "type": such_that(lambda value: text(value).upper(), TYPES.__contains__),
        "segment_id": such_that(number, lambda value: value > 0),
        "subnet": lambda value: str(ipaddress.ip_network(such_that(text, lambda t: "/" in t)(value), False)),
        "service_ip": address,
        "providers": providers,
    },
    "ServicePort": {
        "id": text,
        "name": text,
        "network_id": text,
        "mac_address": mac,
        "ip_address": address,
        "vlan_id": such_that(lambda value: int(text(value)), lambda value: value <= 4095),
        "floating_address_pairs": pairs,
    },
}
LISTS = {"ServiceNetwork": "providers", "ServicePort": "floating_address_pairs"}


def decode(kind, body):
    check(body, 500, "NullPointerException")
    try:
        document = json.loads(body)
    except ValueError:
        raise Status(400, "malformed JSON") from None
    check(isinstance(document, dict) and kind in document, 400)
    check(isinstance(given := document[kind], dict), 500, "ClassCastException")
    check("id" in given, 400, "ID cannot be null")
    if "providerNetworks" in given:
        given["providers"] = given["providerNetworks"]
    try:
        return {key: read(given[key]) for key, read in FIELDS[kind].items() if key in given}
    except (ValueError, KeyError, TypeError):
        raise Status(400, f"Invalid {kind} received") from None


def encode(kind, record):
    return {LISTS[kind]: []} | record


class Store:
    """The records, and the access rules that VTN would have programmed from them."""

    def __init__(self):
        self.records = {kind: {} for kind in FIELDS}
        self.networks, self.ports = self.records.values()
        self.hosts = set()
        """The MAC addresses that ONOS sees on the switch."""
        self.rules = set()

    def reaches(self, source, destination):
        ends = [self._network_of(each) for each in (source, destination)]
        if None in ends:
            return False
        return ends[0] is ends[1] or (ends[0].get("subnet"), ends[1].get("subnet")) in self.rules

    def create(self, kind, record):
        if kind == "ServiceNetwork":
            check("type" in record, 500, "Service network type cannot be null")
            needed = [each["id"] for each in record.get("providers", [])]
        else:
            check("network_id" in record, 500, "Service port network ID cannot be null")
            needed = [record["network_id"]]
        check(all(key in self.networks for key in needed), 409, "does not exist")
        existing = self.records[kind].get(record["id"])
        check(existing is None or existing == encode(kind, record), 400, "already exists")
        self._put(kind, encode(kind, record))

    def update(self, kind, record):
        check(record["id"] in self.records[kind], 409, "does not exist")
        self._put(kind, self.records[kind][record["id"]] | record)

    def remove(self, kind, key):
        if kind == "ServicePort":
            check(key in self.ports, 409, "does not exist")
            check(self.ports[key].get("mac_address") not in self.hosts, 409, "still in use")
        else:
            check(all(port["network_id"] != key for port in self.ports.values()), 409, "still in use")
            # These links' rules stay: their event comes too late to find the provider in the store.
            for other in self.networks.values():
                other["providers"] = [each for each in other["providers"] if each["id"] != key]
            check(key in self.networks, 500, "NullPointerException")
            self._put(kind, self.networks[key] | {"providers": []})
        del self.records[kind][key]

    def _put(self, kind, record):
        before = self.records[kind].get(record["id"], {})
        self.records[kind][record["id"]] = record
        # Only an id that comes or goes is programmed.
        old, new = ({p["id"]: p["bidirectional"] for p in r.get("providers", [])} for r in (before, record))
        for key in old.keys() - new.keys():
            self.rules -= self._rules(before, key, old[key])
        for key in new.keys() - old.keys():
            self.rules |= self._rules(record, key, new[key])

    def _rules(self, subscriber, provider_id, bidirectional):
        provider = self.networks.get(provider_id, {})
        if "subnet" not in subscriber or not {"subnet", "service_ip", "segment_id"} <= provider.keys():
            return set()
        rule = subscriber["subnet"], provider["subnet"]
        return {rule, rule[::-1]} if bidirectional else {rule}

    def _network_of(self, ip):
        for port in self.ports.values():
            if port.get("ip_address") == ip and port.get("name") == f"tap{port['id'][:11]}":
                return self.networks.get(port["network_id"])
        return None


class VtnDouble:
    def __init__(self):
        self.store = Store()
        self.writes = []
        self.before_write = lambda method, path: None
        """A test's chance to act between a client's look and its write."""
        self._lock = threading.RLock()

    def __enter__(self):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.double = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, method, path, headers, body):
        route = re.fullmatch(r"/onos/cordvtn/service(Network|Port)s(?:/([^/]+))?/?", path)
        check(path.startswith("/onos/cordvtn/"), 404)
        login = base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()
        check(headers.get("Authorization") == f"Basic {login}", 401)
        check(route, 404)
        kind, key = f"Service{route[1]}", route[2] and unquote(route[2])
        check(method in (("GET", "PUT", "DELETE") if key else ("GET", "POST")), 405)
        check(headers.get("Content-Type", "application/json").startswith("application/json"), 415)
        with self._lock:
            records = self.store.records[kind]
            if method == "GET":
                if key:
                    return (200, {kind: records[key]}) if key in records else (404, None)
                return 200, {f"{kind}s": list(reversed(records.values()))}
            self.writes.append((method, path))
            self.before_write(method, path)
            if method == "DELETE":
                self.store.remove(kind, key)
                return 204, None
            record = decode(kind, body)
            if method == "POST":
                self.store.create(kind, record)
                return 201, None
            self.store.update(kind, record)
            return 200, {kind: encode(kind, record)}


class Handler(BaseHTTPRequestHandler):
    def serve(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        try:
            status, reply = self.server.double.answer(self.command, self.path, self.headers, body)
        except Status as refusal:
            status, reply = refusal.args[0], dict(zip(("code", "message"), refusal.args, strict=True))
        content = b"" if reply is None else json.dumps(reply).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_DELETE = serve

    def log_message(self, *_):
        pass
