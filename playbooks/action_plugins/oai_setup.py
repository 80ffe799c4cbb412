"""The `oai_setup` task. It needs only a shell on the machine, and sends all through standard input."""

import json
from typing import Any

from ansible.plugins.action import ActionBase

from synchronizers.oai.machine import put_in_force
from synchronizers.oai.setups import Setup


class ActionModule(ActionBase):  # type: ignore[misc]
    _supports_check_mode = False
    _VALID_ARGS = frozenset({"setup_json", "root"})

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        super().run(tmp, task_vars)
        setup = Setup(**json.loads(self._task.args["setup_json"]))
        try:
            return {"changed": put_in_force(setup, self._shell, str(self._task.args["root"]))}
        except ValueError as error:
            return {"failed": True, "msg": str(error)}

    def _shell(self, script: str) -> str:
        # In braces, the shell reads it all before any command can take a part of it as input.
        result = self._low_level_execute_command("/bin/sh -s", in_data=f"{{\n{script}\n}}\n".encode())
        if result["rc"]:
            raise ValueError(result["stderr"].strip() or f"the shell ended with status {result['rc']}")
        return str(result["stdout"])
