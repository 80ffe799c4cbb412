import json
import subprocess
from contextlib import closing

import pytest

from slicewright.accounts.identity import Role, User
from slicewright.accounts.store import Accounts
from tests.support.api import FLAVORS, PASSWORD, bearer
from user_files import InputError

ANA = User("ana", Role.OPERATOR)


def test_two_orchestrators_share_accounts_and_see_each_withdrawal(database_url):
    now = [1000.0]
    with (
        closing(Accounts(database_url, lambda: "one", lambda: now[0])) as here,
        closing(Accounts(database_url, lambda: "two", lambda: now[0])) as there,
    ):
        here.add("ana", Role.OPERATOR, PASSWORD)
        brief, lasting = here.new_token("ana", 60), here.new_token("ana")
        by_password, by_token = here.open_session(ANA, 600), here.open_session(ANA, 600, brief)
        assert (
            there.by_password("ana", PASSWORD) == there.by_token(brief) == there.by_session(by_token) == ANA
        )
        assert there.by_password("ana ", PASSWORD) is None

        now[0] += 61
        assert (there.by_token(brief), there.by_session(by_token)) == (None, None)
        assert there.by_session(by_password) == ANA
        here.set_password("ana", "another one")
        assert (there.by_password("ana", PASSWORD), there.by_session(by_password)) == (None, None)

        session = here.open_session(ANA, 600)
        now[0] += 601
        assert (there.by_session(session), there.by_token(lasting)) == (None, ANA)
        here.remove("ana")
        here.add("ana", Role.OPERATOR, None)
        assert (there.by_token(lasting), there.by_password("ana", "")) == (None, None)


def test_bad_accounts_are_refused(api):
    api.user("ana")
    for name, password in [("ana", None), ("Admin", None), ("a:b", None), ("", None), ("ben", "short")]:
        with pytest.raises(InputError):
            api.accounts.add(name, Role.OPERATOR, password)
    assert [account.name for account in api.accounts.all()] == ["ana"]


def test_the_commands_manage_users_and_leave_no_secret_behind(api):
    users = lambda *arguments, **more: api.cli.run("users", *arguments, **more).stdout.strip()  # noqa: E731
    before = api.store.snapshot().revision, api.store.events()
    users("add", "ana", stdin="the first one\n")
    users("password", "ana", stdin=f"\ufeff{PASSWORD}\r\n")
    token = users("token", "ana", "--days=1")
    assert api.stranger.get("/api/v1/session", auth=("ana", PASSWORD)).json()["role"] == "read-only"
    assert api.stranger.get(FLAVORS, headers=bearer(token)).status_code == 200

    # By another process: closing the file here would drop the locks that SQLite holds on it.
    stored = subprocess.check_output(["cat", *api.cli.home.path.glob("models.db*")])
    assert b"scrypt$" in stored
    assert not any(secret.encode() in stored for secret in (PASSWORD, token))
    assert (api.store.snapshot().revision, api.store.events()) == before

    [ana] = json.loads(users("list", "--json"))["users"]
    users("token", "ana", "--revoke", ana["tokens"][0]["id"])
    assert api.stranger.get(FLAVORS, headers=bearer(token)).status_code == 403
    users("remove", "ana")
    assert api.stranger.get(FLAVORS, auth=("ana", PASSWORD)).status_code == 403


def test_a_login_under_way_does_not_outlast_a_change_of_password(database_url):
    with closing(Accounts(database_url, str)) as accounts:
        accounts.add("ana", Role.OPERATOR, PASSWORD)
        user = accounts.by_password("ana", PASSWORD)
        accounts.set_password("ana", PASSWORD + " anew")
        with pytest.raises(InputError, match="log in again"):
            accounts.open_session(user, 600)
