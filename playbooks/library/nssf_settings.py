"""The `nssf_settings` module: replaces the NSSF's settings, restarts it, and waits until it serves."""

import json
import tempfile
import time
from pathlib import Path

from ansible.module_utils.basic import AnsibleModule

OF_THE_MACHINE = ("role", "grpc", "nnssf", "state_dir", "ready_file")


def main() -> None:
    module = AnsibleModule(
        {
            "path": {"type": "str", "required": True},
            "config_json": {"type": "str", "required": True, "no_log": True},
            "restart_command": {"type": "str", "required": True},
            "patience": {"type": "float", "default": 60},
        }
    )
    path = Path(module.params["path"])
    try:
        before = json.loads(path.read_bytes())
        ready = Path(before["ready_file"])
    except (OSError, ValueError, KeyError) as error:
        module.fail_json(msg=f"{path} is not the settings file of an NSSF: {error!r}")
    config = json.loads(module.params["config_json"])
    config |= {key: before[key] for key in OF_THE_MACHINE if key in before}
    path.chmod(0o600)  # It holds the database's password, and its successor inherits the mode.
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
        json.dump(config, draft)
    module.atomic_move(draft.name, str(path))

    # Even if the file was the same: an earlier run may have ended just here.
    ready.unlink(missing_ok=True)
    module.run_command(module.params["restart_command"], check_rc=True, expand_user_and_vars=False)
    deadline = time.monotonic() + module.params["patience"]
    while not ready.exists():
        if time.monotonic() > deadline:
            module.fail_json(msg=f"the NSSF was not ready within {module.params['patience']:g} s")
        time.sleep(0.05)
    module.exit_json(changed=True)


if __name__ == "__main__":
    main()
