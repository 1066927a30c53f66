"""Computing what a project's saved views show, so that a visitor finds it in the cache."""

import os
import sys
import time

# The first page is drawn before this takes any of the machine.
HEAD_START_SECONDS = 5


def warm(path: str) -> None:
    from analysis.review.saved import saved_views
    from analysis.store.project import Project
    from components.reports.document import completed

    project = Project(path, read_only=True)
    for view in saved_views(project):
        completed(project, view.state)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(19)
    time.sleep(HEAD_START_SECONDS)
    warm(sys.argv[1])
