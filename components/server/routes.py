"""The routes beside Dash's own. A tab package adds more by defining ``ROUTES``, a Blueprint."""

import importlib
import pkgutil
from importlib.resources import files

from flask import Blueprint, Flask, Response, request, send_file, send_from_directory

from components import tabs
from components.page import downloads
from components.server import account_routes

PLOTLY_PATH = "vendor/plotly.js"
YEAR_SECONDS = 365 * 24 * 3600

routes = Blueprint("frame", __name__)


@routes.get("/health")
def health() -> str:
    return "ok"


@routes.get(f"/{PLOTLY_PATH}")
def plotly_script() -> Response:
    path = files("plotly") / "package_data" / "plotly.min.js"
    return send_file(str(path), "text/javascript", max_age=YEAR_SECONDS)


@routes.get("/download/<file>")
def download(file: str) -> Response:
    name = " ".join(request.args.get("name", "download").replace("/", "_").split())
    response = send_from_directory(
        downloads.folder(),
        file,
        as_attachment=True,
        download_name=name,
        mimetype="application/octet-stream",
    )
    response.headers["Cache-Control"] = "no-store"
    return response


def register(server: Flask, prefix: str) -> None:
    modules = [
        importlib.import_module(f"{tabs.__name__}.{module.name}")
        for module in pkgutil.iter_modules(tabs.__path__)
    ]
    # Two tabs may share one.
    of_tabs = dict.fromkeys(module.ROUTES for module in modules if hasattr(module, "ROUTES"))
    for blueprint in (routes, account_routes.routes, *of_tabs):
        server.register_blueprint(blueprint, url_prefix=prefix.rstrip("/"))
