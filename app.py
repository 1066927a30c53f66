"""Lithoscope's entry point. ``python app.py`` serves the demo field."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dash import Dash

    from components.server.site import Site


def create_app(project: str | Path, site: "Site | None" = None) -> "Dash":
    """The dashboard for one project. ``create_app(...).server`` is its WSGI application."""
    import plotly
    from dash import Dash, _dash_renderer

    from components.server import guard, jobs, routes
    from components.server.identity import Identities
    from components.server.site import Site
    from components.shell import layout, loop

    site = site or Site()
    _dash_renderer._set_react_version("19.2.4")  # Mantine needs React 19.
    app = Dash(
        __name__,
        title="Lithoscope",
        update_title=None,
        url_base_pathname=site.prefix,
        assets_folder=str(Path(__file__).with_name("assets")),
        external_scripts=[f"{site.prefix}{routes.PLOTLY_PATH}?v={plotly.__version__}"],
        background_callback_manager=jobs.JobManager(),
        add_log_handler=False,
        enable_mcp=False,
    )
    Identities(app.server, Path(project), site)
    app.layout = layout.window()
    routes.register(app.server, site.prefix)
    loop.register(app)
    jobs.register(app)
    guard.register(app, site)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """The ``lithoscope`` command. With no arguments it serves the demo field."""
    from analysis.cli import main as cli
    from components.reports import commands as reporting
    from components.server import commands as serving

    commands = cli.build()
    reporting.register(commands)
    serving.register(commands, create_app)
    cli.execute(commands, arguments or sys.argv[1:] or ["serve"])


if __name__ == "__main__":
    main()
