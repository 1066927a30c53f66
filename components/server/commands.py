"""``lithoscope serve``."""

import gc
import logging
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.cli.console import Scheduler, progress_bar
from analysis.model.errors import UserError
from analysis.store.accounts import Accounts
from components.server import logs
from components.server.site import Site, is_loopback

if TYPE_CHECKING:
    from dash import Dash

    from analysis.store.project import Project

log = logging.getLogger(__name__)

THREADS = 8
# A browser keeps up to six connections open.
MOST_CONNECTIONS = 500


def require_protection(project: Path | None, site: Site) -> None:
    """Refuse to offer other machines a project that anyone could change."""
    if site.shared and not site.demo and not (project and Accounts(project).all()):
        where = site.public_url or ", ".join(site.names) or site.host
        raise UserError(
            f"Serving at {where} would let anyone who can reach it read and change the project. "
            "Do one of these:\n"
            f"  add an account:  lithoscope users add {project or 'PROJECT'} NAME --role editor\n"
            "  add --demo:      visitors need no account, and each changes only a private sandbox"
        )


def register(commands: typer.Typer, create_app: Callable[[Path, Site], "Dash"]) -> None:
    @commands.command()
    def serve(
        project: Annotated[
            Path | None, typer.Argument(help="Made if it is new. Default: the demo field.")
        ] = None,
        host: Annotated[
            str, typer.Option(help="The address to listen on. Any but loopback needs accounts.")
        ] = Site.host,
        port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 8050,
        demo: Annotated[
            bool, typer.Option("--demo", help="No accounts; each visitor gets a sandbox.")
        ] = False,
        public_url: Annotated[
            str, typer.Option(metavar="URL", help="Behind a proxy: what browsers ask for.")
        ] = "",
        allow_host: Annotated[
            list[str] | None, typer.Option(metavar="NAME", help="Another name of this machine.")
        ] = None,
        sandbox_mb: Annotated[
            float, typer.Option(min=0, help="What one visitor may store.")
        ] = Site.sandbox_mb,
        sandbox_hours: Annotated[
            float, typer.Option(min=0.01, help="How long an unused sandbox is kept.")
        ] = Site.sandbox_hours,
        access_log: Annotated[
            bool, typer.Option("--access-log", help="Log every request.")
        ] = False,
        scheduler: Scheduler = None,
    ) -> None:
        """Serve the dashboard."""
        from analysis.store import cluster

        if demo and (scheduler or cluster.address()):
            raise UserError("--demo would let any visitor use the cluster. Leave out one of them.")
        names = tuple(allow_host or ())
        site = Site(host, public_url, names, demo, sandbox_mb, sandbox_hours, access_log)
        require_protection(project, site)
        logs.configure()
        opened = _prepare(project, site)
        with cluster.using(scheduler, opened.blobs):
            _run(
                create_app(opened.path, site), site, port, opened.path if project is None else None
            )


def _prepare(path: Path | None, site: Site) -> "Project":
    from analysis.store import files
    from analysis.store.project import Project

    if path is None:
        from analysis.demo import default_project

        with progress_bar() as progress:
            path = default_project(progress)
    project = Project(path, create=not site.demo)
    if not site.demo:
        files.sweep(project.blobs)
    if Accounts(project.path).all():
        if site.demo:
            log.warning("With --demo anyone can read this project: its accounts are not used.")
        elif not (site.secure or is_loopback(site.host)):
            log.warning("Passwords will cross the network in clear. Put a TLS proxy in front.")
    return project


def _run(app: "Dash", site: Site, port: int, to_warm: Path | None) -> None:
    import psutil
    import waitress

    from components.server.guard import MOST_UPLOAD_BYTES
    from components.server.processes import end_all

    if Path.cwd() != Path(__file__).parents[2]:
        # Job processes would otherwise import any analysis.py in the working folder.
        os.environ["PYTHONSAFEPATH"] = "1"
    try:
        server = waitress.create_server(
            app.server,
            host=site.host,
            port=port,
            threads=THREADS,
            connection_limit=MOST_CONNECTIONS,
            asyncore_use_poll=True,
            max_request_body_size=MOST_UPLOAD_BYTES,
            clear_untrusted_proxy_headers=False,  # The guard decides what to believe of them.
            ident="Lithoscope",
        )
    except (OSError, ValueError) as error:
        raise UserError(
            f"Cannot listen on {site.host}:{port}: {error}. Choose another --port or --host."
        ) from error
    port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
    name = f"[{site.host.strip('[]')}]" if ":" in site.host else site.host
    address = f"http://{name}:{port}{site.prefix}"
    for stop in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, stop) and signal.getsignal(getattr(signal, stop)) != signal.SIG_IGN:
            signal.signal(getattr(signal, stop), lambda *_: sys.exit(0))
    gc.freeze()  # Searching the libraries' own objects for garbage would pause every user.
    try:
        print(f"Lithoscope is at {address} (Ctrl+C stops it)", flush=True)
        if not sys.stderr.isatty():
            log.info("server started", extra={"facts": {"address": address, "demo": site.demo}})
        if to_warm:
            subprocess.Popen([sys.executable, "-m", "components.reports.warming", to_warm])
        server.run()  # When stopped, it gives the requests in hand a few seconds to finish.
    finally:
        end_all(psutil.Process().children())
        log.info("server stopped")
