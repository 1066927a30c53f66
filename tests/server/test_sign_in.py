"""Accounts: the ``users`` commands, signing in and out, and the throttle."""

import io
import json
import os
import stat
import time

import pytest

from analysis.store import accounts
from analysis.store.accounts import Accounts, Role
from analysis.store.cache import cache_folder
from components.server import throttle
from tests.server.people import PASSWORD, said, save_cutoff, tell_cutoff


@pytest.fixture
def users(cli, monkeypatch):
    def run(*arguments, password=PASSWORD):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{password}\n"))
        return cli("users", *arguments)

    return run


def test_accounts_are_added_listed_changed_and_removed(users, tmp_path):
    path = tmp_path / "new"
    assert users("add", path, "Åse Lead", "--role", "editor").code == 0
    assert users("add", path, "guest").code == 0
    assert json.loads(users("list", path, "--json").out) == [
        {"name": "guest", "role": "viewer"},
        {"name": "Åse Lead", "role": "editor"},
    ]
    assert Accounts(path).sign_in("åse lead", PASSWORD)
    users("change", path, "GUEST", "--role", "editor", "--password", password="another long one")
    assert Accounts(path).sign_in("guest", PASSWORD) is None
    users("remove", path, "Åse Lead")
    assert users("list", path).out.split() == ["editor", "guest"]
    assert "last account" in users("remove", path, "guest").err


def test_bad_accounts_are_refused_with_the_cause(users, team, tmp_path):
    for outcome, cause in [
        (users("add", team.path, "Editor"), "already an account"),
        (users("add", team.path, "<b>x</b>"), "cannot be an account's name"),
        (users("add", tmp_path / "new", "x", password="short"), "has 5 characters"),
        (users("add", team.path, "x", "--role", "owner"), "owner"),
        (users("remove", team.path, "nobody"), "The project has: editor, viewer"),
        (users("list", tmp_path / "new"), "not a Lithoscope project"),
    ]:
        assert outcome.code == 2
        assert cause in outcome.err
    assert len(Accounts(team.path).all()) == 2


def test_no_secret_is_stored_in_clear_or_readable_by_others(site, team):
    site(team)
    token = Accounts(team.path).sign_in("editor", PASSWORD)
    stored = Accounts(team.path).path
    assert not any(secret.encode() in stored.read_bytes() for secret in (PASSWORD, token))
    assert stored.read_bytes().count(b"scrypt:") == 2
    if os.name == "posix":
        for path in (stored, cache_folder() / "secret.key"):
            assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_a_link_survives_signing_in_and_the_session_survives_a_restart(site, team):
    user = site(team)()
    assert user.get("?tab=logs&well=A").location == "/sign-in?tab=logs&well=A"
    form = {"name": "editor", "password": PASSWORD}
    assert user.post("sign-in?tab=logs&well=A", data=form).location == "/?tab=logs&well=A"
    user.http.application = site(team).app.server
    assert said(user.open().act(tell_cutoff)) == "editor: None"


def test_a_wrong_password_and_an_unknown_name_look_the_same(site, team):
    user = site(team)()
    wrong, unknown = user.sign_in("editor", "not this one"), user.sign_in('"><b>', PASSWORD)
    assert (wrong.status_code, unknown.status_code) == (401, 401)
    assert wrong.text.replace("editor", "&#34;&gt;&lt;b&gt;") == unknown.text
    assert user.get().status_code == 302


@pytest.mark.parametrize("ending", ["sign out", "new password", "removal", "age"])
def test_an_ended_session_is_useless_even_with_its_cookie(site, team, monkeypatch, ending):
    browser = site(team)
    user = browser("editor")
    name = browser.app.server.config["SESSION_COOKIE_NAME"]
    cookie = user.http.get_cookie(name).value
    assert user.get("_dash-layout").status_code == 200
    if ending == "sign out":
        user.post("account/sign-out")
    elif ending == "new password":
        Accounts(team.path).change("editor", password="something new and long")
    elif ending == "removal":
        Accounts(team.path).remove("editor")
        Accounts(team.path).add("editor", Role.EDITOR, PASSWORD)
    else:
        later = time.time() + accounts.SESSION_SECONDS + 1
        monkeypatch.setattr(time, "time", lambda: later)
    user.http.set_cookie(name, cookie)
    assert user.get("_dash-layout").status_code == 401


def test_a_new_role_applies_at_once(site, team):
    user = site(team)("editor")
    Accounts(team.path).change("editor", Role.VIEWER)
    assert "not change it" in said(user.act(save_cutoff, value=1))


def test_accounts_apply_once_they_exist_and_losing_them_opens_nothing(site, field):
    user = site(field)().open()
    Accounts(field.path).add("editor", Role.EDITOR, PASSWORD)
    assert user.get("_dash-layout").status_code == 401
    Accounts(field.path).remove("editor")
    assert user.get("_dash-layout").status_code == 401


def test_damaged_accounts_let_nobody_in(site, team):
    user = site(team)("editor")
    Accounts(team.path).path.write_bytes(b"nonsense" * 600)
    answer = user.get()
    assert answer.status_code == 503
    assert "restore it from a backup" in answer.text


def test_guessing_is_throttled_for_the_guesser_only(site, team):
    user = site(team, public_url="http://localhost/")()

    def sign_in(password, address):
        # The first address is whatever the client claimed; the proxy added the second.
        forwarded = {"X-Forwarded-For": f"{time.monotonic()}, {address}"}
        return user.sign_in("editor", password, headers=forwarded)

    assert [sign_in("a guess", "192.0.2.1").status_code for _ in range(6)] == [401] * 5 + [429]
    refused = sign_in(PASSWORD, "192.0.2.1")
    assert refused.status_code == 429
    assert "Try again in 5 min" in refused.text
    assert sign_in(PASSWORD, "192.0.2.2").status_code == 303


def test_the_throttle_counts_names_and_addresses_and_forgets():
    now = 0.0
    limiter = throttle.Throttle(lambda: now)
    assert sum(not limiter.attempt(f"name {n}", "one") for n in range(99)) == throttle.PER_ADDRESS
    assert sum(not limiter.attempt("one", f"address {n}") for n in range(99)) == throttle.PER_NAME
    now = 100.0
    assert limiter.attempt("ONE ", "another") == throttle.WINDOW_SECONDS - 100
    now = throttle.WINDOW_SECONDS
    assert limiter.attempt("one", "one") == 0
