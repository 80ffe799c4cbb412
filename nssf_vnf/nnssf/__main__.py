"""python -m nssf_vnf.nnssf CONFIG.json"""

import argparse
import logging
import os
import sys
from pathlib import Path

from nssf_vnf.nnssf.config import Config
from nssf_vnf.sql import Connection


def main() -> int:
    # The NSSF names itself, as it may have ended before we can look.
    parent_pid = int(os.environ.get("NSSF_PARENT_PID") or os.getppid())
    parser = argparse.ArgumentParser(prog="python -m nssf_vnf.nnssf", description="Serve Nnssf to a 5G core.")
    parser.add_argument("config", type=Path, help="a JSON file with database, nnssf and state_dir")
    path = parser.parse_args().config
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("httpx").setLevel(logging.WARNING)  # It logs each URL, which may hold a token.
    try:
        config = Config.read(path)
        Connection(config.database)  # Only checks the URL.
    except (OSError, ValueError) as error:
        print(f"{path}: {error}", file=sys.stderr)
        return 2

    import uvloop

    from nssf_vnf.nnssf.server import serve

    try:
        uvloop.run(serve(config, parent_pid))
    except OSError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    # Not sys.exit: the HTTP server's threads may call into Python for as long as a peer stays connected.
    os._exit(main())
