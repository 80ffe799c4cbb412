"""A real Nnssf process, a peer for it to call, and 3GPP's schemas."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import h2.config
import h2.connection
import h2.events
import httpx
import pytest
import yaml

from nssf_vnf.database import write_table
from nssf_vnf.identifiers import Plmn, Snssai
from nssf_vnf.table import Plane, Replica, Service, SliceTable
from tests.support.system import eventually, free_port

ROOT = Path(__file__).parents[2]
SELECTION = "/nnssf-nsselection/v2/network-slice-information"
AVAILABILITY = "/nnssf-nssaiavailability/v1/nssai-availability"
SUBSCRIPTIONS = f"{AVAILABILITY}/subscriptions"
AMF_ID = "359f2052-fc3c-41f1-bf8b-5f25acf74031"
WEB, VIDEO, CAMPUS, DOWN = {"sst": 1}, {"sst": 1, "sd": "00ab1f"}, {"sst": 2, "sd": "000000"}, {"sst": 3}


def service(name, snssai, ready=True, **fields):
    plane = Plane(name, 1, 10**6, 10**6, 10**7, (Replica(f"{name}-1", "10.0.0.1", ready=ready),))
    return Service(name, 1, "10.1.0.1", (plane,), snssai=snssai and Snssai(**snssai), **fields)


def table(video_ready=True):
    """Web and video are offered everywhere, campus in two areas of one PLMN, and down has no gateway."""
    return SliceTable(
        (
            service("web", WEB),
            service("video", VIDEO, video_ready, nrf="http://nrf.video.example:8000", nsi_id="22"),
            service("campus", CAMPUS, plmns=(Plmn("001", "08"),), tacs=("00001a", "001b")),
            service("down", DOWN, ready=False),
            service("lte", None),
        )
    )


def tai(tac="000001", mnc="08"):
    return {"plmnId": {"mcc": "001", "mnc": mnc}, "tac": tac}


def query(kind, info, place=None, **others):
    parameters = {"nf-type": "AMF", "nf-id": AMF_ID, f"slice-info-request-for-{kind}": json.dumps(info)}
    return parameters | ({"tai": json.dumps(place)} if place else {}) | others


def pdu_query(snssai, place=None, **others):
    return query("pdu-session", {"sNssai": snssai, "roamingIndication": "NON_ROAMING"}, place, **others)


class Nnssf:
    """`stop` and `start` keep the port, the database and the state."""

    def __init__(self, folder, database=None, **sbi):
        self.database = database or f"sqlite:///{folder / 'hss.db'}"
        self.address = f"127.0.0.1:{free_port()}"
        self.log, self.config = folder / "nnssf.log", folder / "nnssf.json"
        self.ready_file = folder / "state" / "nnssf.ready"
        self.command = [sys.executable, "-m", "nssf_vnf.nnssf", str(self.config)]
        self.process = self.http = None
        settings = {"database": self.database, "nnssf": self.address, "state_dir": str(folder / "state")}
        self.config.write_text(json.dumps(settings | {"sbi": sbi}))

    def client(self):
        options = {"http1": False, "http2": True, "timeout": 30, "trust_env": False}
        return httpx.Client(base_url=f"http://{self.address}", **options)

    def start(self):
        self.ready_file.unlink(missing_ok=True)
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, cwd=ROOT, stdout=log, stderr=log)
        self.http = self.client()
        eventually(lambda: self.ready_file.exists() or self.process.poll() is not None, 60, "Nnssf listens")
        assert self.process.poll() is None, self.log.read_text()

    def stop(self, signal_number=signal.SIGTERM):
        self.process.send_signal(signal_number)
        status = self.process.wait(60)
        self.http.close()
        return status

    def pdu_session(self, snssai, place=None):
        return self.http.get(SELECTION, params=pdu_query(snssai, place))

    def patch(self, path, *operations):
        headers = {"content-type": "application/json-patch+json"}
        return self.http.patch(path, content=json.dumps(operations), headers=headers)

    def set_video(self, ready):
        write_table(self.database, table(ready))
        eventually(lambda: self.pdu_session(VIDEO).status_code == (200 if ready else 403))


@contextmanager
def running_nnssf(folder, slices, database=None, **sbi):
    """With None for the slices, the database is left as it is."""
    nnssf = Nnssf(folder, database, **sbi)
    if slices is not None:
        write_table(nnssf.database, slices)
    try:
        nnssf.start()
        yield nnssf
    finally:
        if nnssf.process:
            nnssf.stop(signal.SIGKILL)
    assert "Traceback" not in nnssf.log.read_text()


class Request(NamedTuple):
    method: str
    path: str
    content_type: str | None
    json: object


class Peer:
    """An AMF's callback or an NRF. Like theirs, it speaks only HTTP/2, without TLS by prior knowledge.

    `answer` takes a Request and gives a status, or a status, a document and headers.
    """

    def __init__(self, answer=lambda request: 204, tls=None):
        self.answer, self.requests, self._tls = answer, [], tls
        self._sockets = [socket.create_server(("127.0.0.1", 0))]
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._sockets[0].getsockname()[1]}"

    def __enter__(self):
        self._threads = []
        self._spawn(self._accept)
        return self

    def __exit__(self, *_):
        self._sockets[0].shutdown(socket.SHUT_RDWR)
        self._threads[0].join(30)
        self.hang_up()
        for each in self._threads:  # Or OpenSSL would write to whatever gets a closed socket's number next.
            each.join(30)
        for each in self._sockets:
            each.close()

    def hang_up(self):
        for each in self._sockets[1:]:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def received(self, count):
        eventually(lambda: len(self.requests) >= count, what=f"{count} requests")
        return self.requests[count - 1]

    def _spawn(self, work, *arguments):
        self._threads.append(threading.Thread(target=work, args=arguments, daemon=True))
        self._threads[-1].start()

    def _accept(self):
        with suppress(OSError):
            while True:
                link, _ = self._sockets[0].accept()
                self._sockets.append(self._tls.wrap_socket(link, server_side=True) if self._tls else link)
                self._spawn(self._serve, self._sockets[-1])

    def _serve(self, link):
        connection = h2.connection.H2Connection(h2.config.H2Configuration(False, header_encoding="utf-8"))
        connection.initiate_connection()
        headers, bodies = {}, {}
        with suppress(OSError):
            while data := link.recv(65536):
                for event in connection.receive_data(data):
                    if isinstance(event, h2.events.RequestReceived):
                        headers[event.stream_id], bodies[event.stream_id] = dict(event.headers), b""
                    elif isinstance(event, h2.events.DataReceived):
                        bodies[event.stream_id] += event.data
                        connection.acknowledge_received_data(event.flow_controlled_length, event.stream_id)
                    elif isinstance(event, h2.events.StreamEnded):
                        self._reply(connection, event.stream_id, headers[event.stream_id], bodies)
                link.sendall(connection.data_to_send())

    def _reply(self, connection, stream, head, bodies):
        body = json.loads(bodies[stream] or "null")
        request = Request(head[":method"], head[":path"], head.get("content-type"), body)
        answer = self.answer(request)
        self.requests.append(request)
        status, document, headers = (answer, None, {}) if isinstance(answer, int) else answer
        connection.send_headers(stream, [(":status", str(status)), *headers.items()])
        connection.send_data(stream, json.dumps(document).encode() if document else b"", end_stream=True)


@cache
def _openapi_file(name):
    from referencing.jsonschema import DRAFT4

    path = Path(os.environ["SLICEWRIGHT_3GPP_OPENAPI"], name)
    return DRAFT4.create_resource(yaml.load(path.read_bytes(), yaml.CSafeLoader))


def openapi_checker():
    """A function that checks a document against a schema of 3GPP's files, which are not ours to ship."""
    if not os.environ.get("SLICEWRIGHT_3GPP_OPENAPI"):
        pytest.skip("SLICEWRIGHT_3GPP_OPENAPI does not name a folder with 3GPP's OpenAPI files")
    import jsonschema
    import referencing

    def check(document, file, name):
        schema = {"$ref": f"{file}.yaml#/components/schemas/{name}"}
        registry = referencing.Registry(retrieve=_openapi_file)
        formats = jsonschema.FormatChecker()
        jsonschema.Draft4Validator(schema, registry=registry, format_checker=formats).validate(document)
        # The schemas allow any other member, so a misspelt one would pass.
        known = _openapi_file(f"{file}.yaml").contents["components"]["schemas"][name]["properties"]
        assert set(document) <= set(known)

    return check
