"""Lithoscope with one more workflow and tab, whose job runs until a test lets it end."""

import sys
from pathlib import Path

# Job processes import the main module again, under the second name.
if __name__ in ("__main__", "__mp_main__"):
    here = Path(__file__).parent
    sys.path.insert(0, str(here.parents[2]))
    from analysis import workflows
    from components import tabs

    workflows.__path__.append(str(here / "workflows"))
    tabs.__path__.append(str(here / "tabs"))

if __name__ == "__main__":
    from app import main

    main()
