"""The checks that every request passes, and the headers that every answer carries.

Routes are closed unless they are listed in ``PUBLIC``, so a new one cannot be left open.
"""

import logging
import time
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dash import Dash
from flask import abort, g, redirect, request
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from analysis.model.errors import UserError
from components.server.access import current_user
from components.server.identity import identities
from components.server.site import Site, is_loopback, is_private, origin_of

log = logging.getLogger(__name__)

# Paths under the prefix that need no user. None of them reads the project.
PUBLIC = ("health", "sign-in", "assets/<path:filename>")
# Uploads come in pieces, and nothing else is large.
MOST_UPLOAD_BYTES = 65 * 2**20
MOST_REQUEST_BYTES = 16 * 2**20
_READING = ("GET", "HEAD", "OPTIONS")
_FORWARDED = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


def client_address() -> str:
    """Behind a proxy, the address that the proxy itself added; a client can write the others."""
    peer, forwarded = request.remote_addr or "", request.headers.get("X-Forwarded-For")
    if forwarded and identities().site.public_url and is_private(peer):
        return forwarded.rsplit(",", 1)[-1].strip()[:64]
    return peer


def page_address(path: str = "") -> str:
    """A page of this site with the request's query, so that a link survives signing in."""
    query = request.query_string.decode("latin-1")
    return identities().site.prefix + path + (f"?{query}" if query else "")


def _check_host(site: Site) -> None:
    host = origin_of(f"http://{request.headers.get('Host', '')}")
    if not (host and site.answers_to(host[1])):
        abort(400, "This server does not answer to that name. See --public-url and --allow-host.")


def _check_origin(site: Site) -> None:
    """Another site's page may link here, and do nothing more."""
    if request.method in _READING:
        return
    own = [origin_of(f"http://{request.headers['Host']}"), origin_of(site.public_url)]
    origin = request.headers.get("Origin")
    foreign = origin is not None and origin_of(origin) not in [known for known in own if known]
    if foreign or request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        abort(403, "This request came from another site. Behind a proxy, give --public-url.")


def _check_local() -> None:
    relayed = any(header in request.headers for header in _FORWARDED)
    if relayed or not is_loopback(request.remote_addr or ""):
        abort(
            403,
            "This project has no accounts, so it is served to its own machine only. "
            "Add one with `lithoscope users add`, or serve it with --demo.",
        )


def _admit() -> Response | None:
    g.started = time.perf_counter()
    known = identities()
    site = known.site
    route = request.url_rule.rule.removeprefix(site.prefix) if request.url_rule else None
    if route == "health":
        return None
    _check_host(site)
    _check_origin(site)
    request.max_content_length = (
        MOST_UPLOAD_BYTES if request.method == "PUT" else MOST_REQUEST_BYTES
    )
    if not (site.demo or known.need_accounts):
        _check_local()
    if route in PUBLIC:
        return None
    if route == "<path:path>":  # Dash would answer any path with the page.
        abort(404, "There is no such page.")
    if route == "":
        known.greet()
    g.user = known.identify()
    if g.user or route is None:
        return None
    if route == "":
        return redirect(page_address("sign-in"))
    abort(401, "Open the page, with cookies allowed, and sign in if it asks.")


def content_policy(app: Dash) -> str:
    """Nothing comes from another host, and no inline script runs but Dash's own.

    Plotly compiles its WebGL commands with ``eval``; it and Mantine set styles inline.
    """
    return "; ".join(
        [
            "default-src 'self'",
            " ".join(["script-src 'self' 'unsafe-eval'", *app.csp_hashes()]),
            "style-src 'self' 'unsafe-inline'",
            "img-src 'self' data: blob:",
            "font-src 'self' data:",
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'self'",
            "frame-ancestors 'none'",
        ]
    )


def _as_text(error: HTTPException | UserError) -> Response:
    if isinstance(error, UserError):
        log.error("request failed", extra={"facts": {"reason": str(error)}})
        return Response(str(error), 503, mimetype="text/plain")
    return Response(error.description, error.code, mimetype="text/plain")


def _log_request(response: Response, site: Site) -> None:
    refused = response.status_code in (400, 403, 413)
    if refused or site.access_log:
        user = current_user()
        facts: dict[str, Any] = {
            "method": request.method,
            # The rule and not the path, which can hold a download's secret name.
            "route": request.url_rule.rule if request.url_rule else None,
            "status": response.status_code,
            "ms": round(1000 * (time.perf_counter() - g.get("started", time.perf_counter()))),
            "address": client_address(),
            "user": user and user.name,
        }
        if refused:
            facts |= {name.lower(): request.headers.get(name) for name in ("Host", "Origin")}
        log.info("request refused" if refused else "request", extra={"facts": facts})


def _under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Some proxies pass the prefix on and some strip it. Both work."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/" == prefix:
            environ["PATH_INFO"] = prefix
        elif not path.startswith(prefix):
            environ["PATH_INFO"] = prefix + path.lstrip("/")
        return application(environ, start_response)

    return prefixed


def register(app: Dash, site: Site) -> None:
    """Call this last: the content policy lists the scripts that the page has by then."""
    server = app.server
    headers = _HEADERS | {"Content-Security-Policy": content_policy(app)}
    if not site.secure and site.shared:
        del headers["Cross-Origin-Opener-Policy"]  # Browsers report it as an error there.

    def finish(response: Response) -> Response:
        response.headers.update(headers)
        revalidated = response.get_etag()[0] or response.status_code == 304
        response.headers.setdefault("Cache-Control", "no-cache" if revalidated else "no-store")
        _log_request(response, site)
        return response

    server.before_request(_admit)
    server.after_request(finish)
    for error in (HTTPException, UserError):
        server.register_error_handler(error, _as_text)
    server.wsgi_app = _under_prefix(server.wsgi_app, site.prefix)
