"""Finding every view of a tab from its toolbar, and drawing each as the server would."""

import orjson

from components.page import drawing
from components.shell.regions import frame_regions, tab_regions

LARGEST_REPLY = 1_000_000


def components(children):
    for child in children if isinstance(children, list | tuple) else [children]:
        if hasattr(child, "to_plotly_json"):
            yield child
            yield from components(getattr(child, "children", None))


def fields(*controls):
    return [c for own in controls for c in components(own.children) if c._type == "Field"]


def messages(page):
    """The text of each message that stands in place of a picture, with its buttons' labels."""
    found = components([child for panel in page.panels for child in panel.children])
    return [
        " ".join(part.children for part in components(box) if isinstance(part.children, str))
        for box in found
        if getattr(box, "className", "") == "message"
    ]


def served(project, state, draw=drawing.draw):
    """The page, once it is known to fit in a reply."""
    try:
        page = draw(project, state, strict=True)
        reply = orjson.dumps(
            frame_regions(page.view) | tab_regions(page),
            default=lambda component: component.to_plotly_json(),
            option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS,
        )
    except Exception as error:
        error.add_note(f"The view: {state}")
        raise
    assert page.panels, f"Nothing is shown: {state}"
    assert len(reply) < LARGEST_REPLY, f"{len(reply):,} bytes: {state}"
    return page


def every_view(project, state, serve=served, known=frozenset()):
    """The state and page of each choice of the toolbar's segmented controls, and of those that
    a choice brings. Controls that stand side by side are varied one at a time."""
    page = serve(project, state)
    yield state, page
    found = [f for f in fields(page.toolbar) if f.kind == "segmented" and f.name not in known]
    for field in found:
        beside = found[:1] if field.name.endswith(".mode") else found
        for option in field.options:
            if option["value"] != field.value:
                chosen = state | {field.name: option["value"]}
                yield from every_view(project, chosen, serve, known | {f.name for f in beside})
