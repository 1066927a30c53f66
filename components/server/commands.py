"""``lithoscope serve``."""

import logging
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.cli.console import progress_bar
from analysis.model.errors import UserError

if TYPE_CHECKING:
    from dash import Dash

THREADS = 8
MOST_UPLOAD_BYTES = 2**40


def register(commands: typer.Typer, create_app: Callable[[Path], "Dash"]) -> None:
    @commands.command()
    def serve(
        project: Annotated[
            Path | None, typer.Argument(help="Made if it is new. Default: the demo field.")
        ] = None,
        host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
        port: Annotated[int, typer.Option(help="0 takes any free port.")] = 8050,
    ) -> None:
        """Serve the dashboard."""
        import waitress

        from analysis.store.project import Project

        logging.basicConfig(format="%(asctime)s %(levelname)s %(name)s: %(message)s")
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        if project is None:
            from analysis.demo import default_project

            with progress_bar() as progress:
                project = default_project(progress)
        app = create_app(Project(project, create=True).path)
        try:
            server = waitress.create_server(
                app.server,
                host=host,
                port=port,
                threads=THREADS,
                max_request_body_size=MOST_UPLOAD_BYTES,
            )
        except (OSError, ValueError) as error:
            raise UserError(
                f"Cannot listen on {host}:{port}: {error}. Choose another --port or --host."
            ) from error
        port = getattr(server, "effective_port", port)
        print(f"Lithoscope is at http://{host}:{port}/ (Ctrl+C stops it)", flush=True)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        server.run()
