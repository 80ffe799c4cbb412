"""A small rate-adaptive HLS player. It prints a line of JSON for each segment that it fetches.

Usage: hls_player.py MASTER_PLAYLIST_URL SECONDS
"""

import json
import re
import sys
import time
import urllib.request
from urllib.parse import urljoin

SAFETY = 0.8  # It picks the best rendition that needs no more than this share of the recent throughput.
BUFFER_SECONDS = 4.0

fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def read(url: str) -> bytes:
    with fetch(url, timeout=30) as reply:
        return bytes(reply.read())


def renditions(master: str) -> dict[int, list[tuple[float, str]]]:
    """The duration and URL of each segment, by bandwidth."""
    found = {}
    for bandwidth, path in re.findall(r"STREAM-INF:BANDWIDTH=(\d+).*\n(.+)", read(master).decode()):
        playlist = urljoin(master, path)
        segments = re.findall(r"#EXTINF:([\d.]+),\n(.+)", read(playlist).decode())
        found[int(bandwidth)] = [(float(seconds), urljoin(playlist, name)) for seconds, name in segments]
    return found


def play(master: str, seconds: float) -> None:
    ladder = renditions(master)
    started = time.monotonic()
    plays_until, estimate, index = started, 0.0, 0
    while time.monotonic() - started < seconds:
        time.sleep(max(0.0, plays_until - time.monotonic() - BUFFER_SECONDS))
        bandwidth = max((each for each in ladder if each <= SAFETY * estimate), default=min(ladder))
        duration, url = ladder[bandwidth][index % len(ladder[bandwidth])]
        asked = time.monotonic()
        bits = 8 * len(read(url))
        now = time.monotonic()
        throughput = bits / (now - asked)
        estimate = (estimate + throughput) / 2 if index else throughput
        stalled = max(0.0, now - plays_until) if index else 0.0
        plays_until = max(plays_until, now) + duration
        index += 1
        segment = {
            "time": now - started,
            "throughput": throughput,
            "bitrate": bits / duration,
            "stalled": stalled,
        }
        print(json.dumps(segment), flush=True)


if __name__ == "__main__":
    play(sys.argv[1], float(sys.argv[2]))
