"""Serves the current folder at ADDRESS:8080. `http.server` would first wait for a name server."""

import sys
from http.server import SimpleHTTPRequestHandler
from socketserver import ThreadingTCPServer

SimpleHTTPRequestHandler.protocol_version = "HTTP/1.1"
ThreadingTCPServer((sys.argv[1], 8080), SimpleHTTPRequestHandler).serve_forever()
