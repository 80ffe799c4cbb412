"""Checks passwords no faster than a guesser should be allowed to try them."""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor

from slicewright.accounts.identity import User
from slicewright.accounts.store import Accounts
from slicewright.api.throttle import Throttle, too_many

log = logging.getLogger(__name__)


class PasswordGate:
    def __init__(self, accounts: Accounts) -> None:
        self._accounts = accounts
        # One at a time: guesses sent together are still counted in turn, and scrypt gets one core at most.
        self._worker = ThreadPoolExecutor(1, "passwords")
        # One address runs out long before the name does, so it cannot lock a user out for the others.
        self._by_pair = Throttle(per_second=1 / 30, burst=5)
        self._by_source = Throttle(per_second=1 / 5, burst=20)
        self._by_name = Throttle(per_second=1 / 5, burst=50)

    async def check(self, name: str, password: str, source: str) -> User | None:
        """After too many failures it refuses with 429, even the right password."""
        return await asyncio.wrap_future(self._worker.submit(self._check, name, password, source))

    def close(self) -> None:
        self._worker.shutdown(cancel_futures=True)

    def _check(self, name: str, password: str, source: str) -> User | None:
        key = name[:128]
        limits = [(self._by_pair, (source, key)), (self._by_source, source), (self._by_name, key)]
        if wait := max(throttle.wait(each) for throttle, each in limits):
            raise too_many("wrong passwords", wait)
        user = self._accounts.by_password(name, password)
        if user is None:
            log.warning("wrong user name or password from %r", source)  # The name may be a password.
            for throttle, each in limits:
                throttle.spend(each)
        return user
