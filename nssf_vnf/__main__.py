"""python -m nssf_vnf CONFIG.json"""

import argparse
import logging
import sys
from pathlib import Path

from nssf_vnf.config import Config
from nssf_vnf.server import serve


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m nssf_vnf", description="Run the NSSF.")
    parser.add_argument("config", type=Path, help="a JSON file with database, grpc and state_dir")
    path = parser.parse_args().config
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    try:
        config = Config.read(path)
    except (OSError, ValueError) as error:
        print(f"{path}: {error}", file=sys.stderr)
        return 2
    try:
        serve(config)
    except ValueError as error:
        print(f"{path}: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
