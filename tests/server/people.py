"""What the people in the server's tests know and do."""

from components.page.actions import action

PASSWORD = "granite wash pinch-out"


@action
def save_cutoff(view, event):
    view.project.save_setting("cutoff", {"value": event["value"]})


@action
def tell_cutoff(view, event):
    view.notify(f"{view.project.author}: {view.project.setting('cutoff')}")


def said(reply):
    return " ".join(message["text"] for message in reply["messages"])
