"""The `slice_table` task. It runs in the controller: a module would add a second to every push."""

import json
from pathlib import Path
from typing import Any

from ansible.plugins.action import ActionBase

from nssf_vnf.database import write_table
from nssf_vnf.sql import DatabaseError
from nssf_vnf.table import SliceTable, Subscriber


class ActionModule(ActionBase):  # type: ignore[misc]
    _requires_connection = False
    _supports_check_mode = False
    _VALID_ARGS = frozenset({"database", "table_file", "subscribers_file"})

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        super().run(tmp, task_vars)
        arguments = {name: str(value) for name, value in self._task.args.items()}
        table = SliceTable.from_json(Path(arguments["table_file"]).read_text("utf-8"))
        subscribers = None
        if "subscribers_file" in arguments:
            with Path(arguments["subscribers_file"]).open(encoding="utf-8") as blocks:
                subscribers = [
                    Subscriber(imsi, tuple(services), plane)
                    for block in blocks
                    for imsi, services, plane in json.loads(block)
                ]
        try:
            return {"changed": True, "version": write_table(arguments["database"], table, subscribers)}
        except DatabaseError as error:
            return {"failed": True, "msg": str(error)}
