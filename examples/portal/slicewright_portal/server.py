"""The portal itself. Its one argument is the instance's folder."""

import json
import sys
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any


def read(name: str) -> Any:
    return json.loads(Path(sys.argv[1], name).read_bytes())


class Page(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        body = read("config.json")["notice"].encode()
        self.send_response(200)
        self.send_header("Content-Type", "text/plain; charset=utf-8")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class Server(ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True


if __name__ == "__main__":
    with Server((read("instance.json")["address"], read("config.json")["port"]), Page) as server:
        Path(sys.argv[1], "ready").touch()
        server.serve_forever()
