"""The stand-in eNB's UEs, on whichever cloud it runs."""

import json
import subprocess
from typing import Any

from model_store import ModelStore
from slicewright.deployment import Deployment
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.infrastructure import Infrastructure
from synchronizers.backends import Cloud
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from synchronizers.services.core import EnbSynchronizer
from xproto.generated.models_pb2 import VBBUTenant

PATIENCE = 60.0


class Ues:
    def __init__(self, store: ModelStore, cloud: Cloud) -> None:
        self._store, self._cloud = store, cloud

    def attach(self, imsi: str, apn: str | None = None) -> dict[str, Any]:
        return self._ask("attach", imsi, *_options(apn=apn))

    def detach(self, imsi: str, apn: str | None = None) -> dict[str, Any]:
        return self._ask("detach", imsi, *_options(apn=apn))

    def attached(self) -> list[dict[str, Any]]:
        return list(self._ask("list")["ues"])

    def detach_all(self) -> None:
        for imsi in {ue["imsi"] for ue in self.attached()}:
            self.detach(imsi)

    def speed(
        self, imsi: str, seconds: int, direction: str = "both", rate: int | None = None
    ) -> dict[str, Any]:
        options = _options(seconds=seconds, direction=direction, rate=rate)
        return self._ask("speed", imsi, *options, patience=PATIENCE + 2 * seconds)

    def command(self, imsi: str, argv: list[str]) -> list[str]:
        """The command line that runs `argv` in the UE."""
        return self._command("exec", imsi, "--", *argv)

    def _command(self, *arguments: str) -> list[str]:
        enb = self._store.snapshot().first(VBBUTenant)
        try:
            server = enb and self._cloud.servers().get(EnbSynchronizer.server_name(enb))
            if not server or server.state != "running":
                raise Failure("the eNB is not running; see `slicewright status`")
            python, folder = server.inventory["ansible_python_interpreter"], server.inventory["instance_dir"]
            return self._cloud.command(
                server.name, [python, "-m", "local_testbed.standins", "ue", folder, *arguments]
            )
        except (Waiting, PassingFault, PermanentFault) as fault:
            raise Failure(f"cannot reach the eNB: {fault}") from fault

    def _ask(self, *arguments: str, patience: float = PATIENCE) -> dict[str, Any]:
        command = self._command(*arguments)
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=patience)
        except subprocess.TimeoutExpired as error:
            raise Failure(f"the eNB did not answer within {patience:g} s") from error
        try:
            answer: dict[str, Any] = json.loads(done.stdout)
        except ValueError as error:
            raise Failure(f"the eNB failed: {done.stderr.decode(errors='replace').strip()[-500:]}") from error
        if done.returncode:
            raise Failure(answer["error"])
        return answer


def open_ues(home: Home) -> Ues:
    """They can be used while the orchestrator is down, as long as the eNB runs."""
    deployment = Deployment(home)
    return Ues(deployment.store, Infrastructure(home, deployment.settings).cloud)


def _options(**values: object) -> list[str]:
    return [f"--{name}={value}" for name, value in values.items() if value is not None]
