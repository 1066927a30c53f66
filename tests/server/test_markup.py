"""Names from files stay text. Plotly alone reads markup in them; React never does."""

from analysis.store import editing
from components.figures.base import encode
from components.page.drawing import draw
from components.page.tab import all_tabs
from tests.builders import add_tops

MARKUP = "<a href='x'>click</a>"
# The keys whose text Plotly draws.
DRAWN = {"text", "name", "hovertext", "hovertemplate", "ticktext", "title", "labels", "customdata"}


def drawn_text(part, path=()):
    if isinstance(part, dict):
        for key, value in part.items():
            if key != "meta":  # Ours, and painted on a canvas as plain text.
                yield from drawn_text(value, (*path, key))
    elif isinstance(part, list | tuple):
        for item in part:
            yield from drawn_text(item, path)
    elif isinstance(part, str) and path[-1] in DRAWN:
        yield path, part


def test_no_tab_hands_plotly_markup_from_a_name(demo_copy):
    well = demo_copy.well("DEMO-1")
    tops = {f"{zone.name} {MARKUP}": zone.top_m for zone in well.zones}
    editing.remove_datasets(demo_copy, [d.id for d in well.datasets("tops")])
    add_tops(demo_copy, well.name, **tops)
    editing.edit_well(demo_copy, well.id, name=f"1 {MARKUP}")
    for dataset in demo_copy.datasets():
        if dataset.well_id is None:
            editing.rename_datasets(demo_copy, [dataset.id], f"{dataset.name} {MARKUP}")
    texts = [
        (tab, *found)
        for tab in all_tabs()
        for panel in draw(demo_copy, {"tab": tab, "well": well.id}, strict=True).panels
        if panel.figure is not None
        for found in drawn_text(encode(panel.figure, False))
    ]
    assert any("&lt;a href" in text for *_, text in texts)
    assert {(tab, path) for tab, path, text in texts if "<a href" in text} == set()
