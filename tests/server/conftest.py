import numpy as np
import pytest

from analysis.store.accounts import Accounts, Role
from app import create_app
from components.server.site import Site
from tests.builders import add_curves, add_tops
from tests.server.client import Client
from tests.server.people import PASSWORD


@pytest.fixture
def field(project):
    """A project of one well, whose name must never reach a stranger."""
    depth = np.arange(1000.0, 1100.0)
    add_curves(project, "TIGHT-HOLE-1", depth, GR=depth % 90, RHOB=np.full(100, 2.4))
    add_tops(project, "TIGHT-HOLE-1", Reservoir=1040)
    return project


@pytest.fixture
def team(field):
    """The same project with an editor and a viewer."""
    for role in Role:
        Accounts(field.path).add(role.value, role, PASSWORD)
    return field


@pytest.fixture
def site():
    """``browser = site(project, demo=True)`` serves in this process; ``browser()`` is a user."""

    def serve(project, **options):
        app = create_app(project.path, Site(**options))

        def browser(name=None):
            client = Client(app.config.url_base_pathname, app.server.test_client())
            if name:
                assert client.sign_in(name, PASSWORD).status_code == 303
                client.open()
            return client

        browser.app = app
        return browser

    return serve
