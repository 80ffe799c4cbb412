"""One home, opened: its settings and its models."""

from functools import partial

from model_store import ModelStore, Policy, StoreError
from slice_control.core_network import core_follows_contracts
from slice_control.dependants import touch_dependants, touch_watchers
from slice_control.policies import keep_in_step
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.plugins import installed_schema, installed_watches
from slicewright.settings import load_settings


class Deployment:
    def __init__(self, home: Home) -> None:
        home.create()
        self.home = home
        self.settings = load_settings(home)
        policies: list[Policy] = [keep_in_step]
        if self.settings.cloud.kind != "local":
            policies.append(core_follows_contracts)
        policies += [
            self.settings.edge_functions(),
            touch_dependants,
            partial(touch_watchers, installed_watches()),
        ]
        try:
            self.store = ModelStore(self.settings.database, installed_schema(), policies)
        except StoreError as error:
            raise Failure(str(error)) from error
