"""One home, opened: its settings and its models."""

from model_store import ModelStore, StoreError
from slice_control.policies import keep_in_step
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.settings import load_settings


class Deployment:
    def __init__(self, home: Home) -> None:
        home.create()
        self.home = home
        self.settings = load_settings(home)
        try:
            self.store = ModelStore(self.settings.database, policies=[keep_in_step])
        except StoreError as error:
            raise Failure(str(error)) from error
