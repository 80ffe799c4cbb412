"""`python -m tests.stability.baselines` puts what is new in the interfaces under guard.

It refuses a breaking change, unless it is given `--break`.
"""

import json
import sys
from pathlib import Path

from tests.stability import programs, wire


def stored(kind):
    return json.loads(_file(kind).read_text())


def _file(kind):
    return Path(kind.__file__).with_suffix(".json")


def main():
    on_the_wire = wire.describe(wire.proto_files(), wire.openapi())
    if "--break" not in sys.argv:
        found = wire.breaks(stored(wire), on_the_wire)
        if found := found + programs.breaks(stored(programs), programs.describe(imported=True)):
            sys.exit("\n".join(found))
    for kind, now in ((wire, on_the_wire), (programs, programs.describe())):
        lines = (f"{json.dumps(key)}:{json.dumps(now[key], separators=(',', ':'))}" for key in sorted(now))
        _file(kind).write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
