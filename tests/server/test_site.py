"""Where the server may listen and whom it answers. Nothing here opens a socket."""

import json
import re
import shlex
from pathlib import Path

import pytest

from analysis.cli import main as cli_main
from components.server import commands
from tests.server.people import PASSWORD, said, save_cutoff, tell_cutoff

PROXY = "https://geo.example.org/tools/lithoscope/"


@pytest.fixture
def serve(monkeypatch, capsys):
    """Run ``lithoscope serve`` up to the point where it would listen. Returns its complaint."""
    listened = []
    monkeypatch.setattr(commands, "_run", lambda app, site, port, to_warm: listened.append(site))
    monkeypatch.setattr(commands.logs, "configure", lambda: None)

    def run(*arguments):
        listened.clear()
        program = cli_main.build()
        commands.register(program, lambda project, site: None)
        with pytest.raises(SystemExit) as stopped:
            cli_main.execute(program, ["serve", *map(str, arguments)])
        assert (stopped.value.code, len(listened)) in [(0, 1), (2, 0)]
        complaint = capsys.readouterr().err
        return None if listened else complaint

    return run


@pytest.mark.parametrize("host", ["127.0.0.1", "127.8.0.1", "localhost", "::1", "[::1]"])
def test_loopback_needs_no_accounts(serve, field, host):
    assert serve(field.path, "--host", host) is None


@pytest.mark.parametrize(
    "option",
    [
        *(f"--host={host}" for host in ("0.0.0.0", "::", "", "*", "192.0.2.7", "127.example")),
        f"--public-url={PROXY}",
        "--allow-host=geo.example.org",
    ],
)
def test_anything_else_needs_accounts_or_demo_and_says_how(serve, field, tmp_path, option):
    complaint = serve(field.path, option)
    assert f"lithoscope users add {field.path} NAME" in complaint
    assert "--demo" in complaint
    assert serve(field.path, option, "--demo") is None
    assert serve(tmp_path / "new", option)
    assert not (tmp_path / "new").exists()


def test_accounts_allow_any_address(serve, team):
    assert serve(team.path, "--host", "0.0.0.0") is None


def test_the_docker_image_follows_the_same_rule(serve, field):
    text = (Path(__file__).parents[2] / "Dockerfile").read_text()
    command, volume, *arguments = json.loads(re.search(r"^CMD (.*)", text, re.M)[1])
    assert (command, [volume]) == ("serve", json.loads(re.search(r"^VOLUME (.*)", text, re.M)[1]))
    assert "users add" in serve(field.path, *arguments)
    assert serve(field.path, *arguments, "--demo") is None
    assert shlex.split(re.findall(r"^USER (.*)", text, re.M)[-1]) not in (["root"], ["0"])


@pytest.mark.parametrize("url", ["geo.example.org", "ftp://a/", "https://a/<b>/", "https://a:x/"])
def test_a_bad_public_url_is_named(serve, team, url):
    assert "Write it as https://" in serve(team.path, "--public-url", url)


@pytest.mark.parametrize(
    ("options", "answered", "refused"),
    [
        ({}, ["localhost:8050", "127.0.0.1:1", "[::1]:8050"], ["192.0.2.7", "localhost.example"]),
        ({"host": "0.0.0.0", "names": ("Geo",)}, ["192.0.2.7:8050", "geo:8050"], ["geo.example"]),
        (
            {"public_url": PROXY},
            ["geo.example.org", "127.0.0.1:8050"],
            ["example.org", "a@[::1]"],
        ),
    ],
)
def test_only_the_servers_own_names_are_answered(site, field, options, answered, refused):
    user = site(field, demo=bool(options), **options)()
    status = {host: user.get(headers={"Host": host}).status_code for host in answered + refused}
    assert status == dict.fromkeys(answered, 200) | dict.fromkeys(refused, 400)
    assert user.get("health", headers={"Host": refused[0]}).text == "ok"


def test_another_sites_page_cannot_post(site, field):
    user = site(field)().open()
    save = user.message("request", {"action": save_cutoff.using(value=1).to_json()})
    for headers in (
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert user.post("_dash-update-component", json=save, headers=headers).status_code == 403
    field.refresh()
    assert field.setting("cutoff") is None
    user.post("_dash-update-component", json=save, headers={"Origin": "http://localhost"})
    field.refresh()
    assert field.setting("cutoff") == {"value": 1}


def test_a_project_without_accounts_is_not_served_through_a_proxy_or_another_server(site, field):
    user = site(field)()
    assert user.get(headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 403
    refused = user.get(environ_base={"REMOTE_ADDR": "192.0.2.1"})
    assert (refused.status_code, "users add" in refused.text) == (403, True)


def test_behind_a_tls_proxy_everything_stays_under_the_prefix(site, team):
    user = site(team, public_url=PROXY)()
    assert user.get().location == "/tools/lithoscope/sign-in"
    # This proxy strips the prefix and names the server by its own address.
    proxied = {"Origin": "https://geo.example.org"}
    form = {"name": "editor", "password": PASSWORD}
    answer = user.http.post("/sign-in", data=form, headers=proxied)
    assert answer.location == "/tools/lithoscope/"
    cookie = answer.headers["Set-Cookie"]
    assert cookie.startswith("__Secure-")
    assert {"Secure", "HttpOnly", "SameSite=Lax", "Path=/tools/lithoscope"} <= {*cookie.split("; ")}
    links = re.findall(r'(?:src|href)="([^"]*)"', user.get().text)
    assert len(links) > 10
    assert all(link.startswith("/tools/lithoscope/") for link in links)
    assert user.http.get("/health").text == user.get("health").text == "ok"
    assert user.http.get("/tools/lithoscope").status_code == 200


def test_answers_carry_a_content_policy_and_data_is_not_cached(site, field):
    user = site(field)().open()
    answer = user.post("_dash-update-component", json=user.message("request", {}))
    policy = dict(p.split(" ", 1) for p in answer.headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")
    assert "unsafe-inline" not in policy["script-src"]
    assert answer.headers["Cache-Control"] == "no-store"
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert user.post("_dash-update-component", json="x" * 17_000_000).status_code == 413


def test_two_browsers_on_loopback_are_told_apart_and_can_give_names(site, field):
    browser = site(field)
    first, second = browser().open(), browser().open()
    base = first.draw()["revision"]
    assert said(first.act(tell_cutoff)) != said(second.act(tell_cutoff))
    assert "40 printable" in first.post("account/name", data={"name": "x" * 41}).text
    first.post("account/name", data={"name": "  Night   shift "})
    first.act(save_cutoff, base=base, value=1)
    assert "Night shift changed this" in said(second.act(save_cutoff, base=base, value=2))
    assert said(first.act(tell_cutoff)) == "Night shift: {'value': 1}"
