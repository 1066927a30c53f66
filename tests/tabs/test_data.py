import numpy as np
import pytest

from analysis.io import segy
from app import create_app
from components.page.actions import perform
from components.page.drawing import draw, open_view
from components.page.tasks import read_order
from components.tabs.data import batches, overview
from tests.builders import add_curves, add_tops, make_volume
from tests.well_files import las


class User:
    """Uploads through the route, and runs in this process the jobs that actions start."""

    def __init__(self, project, client):
        self.project, self.client, self.state = project, client, {"tab": "data"}

    def put(self, name, content, offset=0, size=None):
        query = {"name": name, "offset": offset, "size": len(content) if size is None else size}
        return self.client.put("/upload/b", query_string=query, data=content).json

    def drop(self, **files):
        for name, content in files.items():
            assert self.put(name.replace("_", "."), content) == {}
        self.act("loading.arrived", batch="b")

    def act(self, action, **event):
        _, view = open_view(self.project, self.state)
        perform(f"tabs.data.{action}", view, event)
        for order in (read_order(job["token"]) for job in view.effects.jobs):
            order.task.function(self.project, order.arguments, lambda *_: None)
        self.state = view.state

    @property
    def reports(self):
        found = batches.open_batch(self.project, "b").reports()
        return {report.name: (key, report) for key, report in found.items()}

    def panels(self, **state):
        page = draw(self.project, self.state | {f"data.{k}": v for k, v in state.items()}, True)
        return {panel.area: panel for panel in page.panels}


@pytest.fixture
def user(project):
    # Inside the block, the last request's user stays known to the actions.
    with create_app(project.path).server.test_client() as client:
        client.get("/")
        yield User(project, client)


@pytest.mark.parametrize("mode", ["project", "well", "import"])
def test_an_empty_project_says_to_drop_files(project, mode):
    (panel,) = draw(project, {"tab": "data", "data.mode": mode}, strict=True).panels
    assert "drop" in str(panel.children).lower()


def test_availability_tells_logs_from_samples(project):
    add_curves(project, "A-1", [1.0], GR=[50.0])
    add_curves(project, "B-2", [1.0], kind="samples", GR=[50.0], TOC=[2.0])
    add_tops(project, "A-1", Ty=1)
    assert overview.availability(project).to_dict("list") == {
        "well": ["A-1", "B-2"], "GR": ["●", "◆"], "Tops": ["●", ""], "TOC": ["", "◆"],
    }  # fmt: skip


def test_a_file_arrives_in_pieces_and_only_in_order(user):
    content = las("1 50").encode()
    assert user.put("a.las", content[:20], 0, len(content)) == {}
    assert "lost on the way" in user.put("a.las", content[30:], 30, len(content))["error"]
    assert user.reports == {}
    assert user.put("a.las", content[20:], 20, len(content)) == {}
    user.act("loading.arrived", batch="b")
    assert user.project.well("A-1").curve("GR").values.tolist() == [50]


@pytest.mark.parametrize("name", ["../../a.las", "/tmp/a.las", "C:\\data\\..\\a.las", ".."])
def test_no_file_name_leads_outside_the_batch(user, name):
    batch = batches.open_batch(user.project, "b")
    assert user.put(name, b"x") == {}
    assert batch.path_of(name).resolve().is_relative_to(batch.folder.resolve() / "files")
    assert batch.path_of(name).read_bytes() == b"x"


def test_a_file_larger_than_the_disk_is_refused_at_once(user):
    assert "GB of disk" in user.put("a.sgy", b"x", 0, 10**16)["error"]


def test_mapping_columns_in_the_review_then_reading_the_file_again(user):
    user.drop(lab_csv=b"Teufe,Kohlenstoff\n10,1.5\n25,2.5\n")
    file, report = user.reports["lab.csv"]
    assert report.question.key == "column"
    for column, meaning in (("Teufe", "depth"), ("Kohlenstoff", "TOC")):
        user.act(
            "review.map_column", file=file, column="meaning", row={"column": column}, value=meaning
        )
    panels = user.panels(file=file)
    assert panels["columns"].table.rows["meaning"].tolist() == ["depth", "TOC"]
    assert "metres or feet" in str(panels["result"].children)
    user.act("loading.import_one", file=file, key="depth_unit", value="ft")
    user.act("loading.import_one", file=file, key="well", value="B-2")
    assert [well.name for well in user.project.wells()] == ["B-2"]
    assert user.project.well("B-2").points("TOC").depth_m.tolist() == [3.048, 7.62]


def test_picking_bytes_changes_the_geometry_preview(user, tmp_path):
    segy.write(make_volume(np.ones((3, 4, 5))), tmp_path / "a.sgy")
    user.state["data.review"] = "true"
    user.drop(a_sgy=(tmp_path / "a.sgy").read_bytes())
    assert user.project.datasets() == []
    assert "3 inlines by 4 crosslines" in str(user.panels()["result"].children)
    file, _ = user.reports["a.sgy"]
    for target, byte in (("inline_byte", "193"), ("crossline_byte", "189")):
        user.act("segy_headers.pick_byte", file=file, target=target, row={"byte": byte})
    panels = user.panels()
    assert "4 inlines by 3 crosslines" in str(panels["result"].children)
    assert panels["headers"].table.rows.set_index("byte")["use"]["193"] == "Inline"
    assert len(panels["geometry"].figure["data"][0]["x"]) == 12
