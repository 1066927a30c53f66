"""How soon there is something to see: the first page, and a long job that has been run before."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

from analysis import demo
from benchmarks import pages
from benchmarks.harness import Row
from tests.browser.driving import Dashboard, chromium, serving

IMPORTS = "import dash, pandas, scipy.signal, sklearn.ensemble"
ROUNDS = 5
METHODS = ("Coloured", "Model based")


def measure() -> list[Row]:
    answered, painted, imported = [], [], []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        project = demo.build(Path(folder) / "demo")
        for _ in range(ROUNDS):
            window = Dashboard(browser, "http://127.0.0.1", pages.WINDOW)
            start = time.perf_counter()
            with serving(project) as window.address:
                urlopen(window.address).close()
                answered.append(time.perf_counter() - start)
                window.open()
                painted.append(time.perf_counter() - start)
                window.context.close()
            start = time.perf_counter()
            subprocess.run([sys.executable, "-c", IMPORTS], check=True)
            imported.append(time.perf_counter() - start)

        with serving(project) as address:
            logs = Dashboard(browser, address, pages.WINDOW).open(tab="logs")
            inversion = Dashboard(browser, address, pages.WINDOW).open(tab="inversion")
            for method in METHODS:
                inversion.choose("Method", method)

            def other_method(number: int) -> None:
                inversion.field("Method").click()
                inversion.page.get_by_role("option", name=METHODS[number % 2]).click()

            repeat, switch = pages.click_to_paint(
                (inversion, other_method), pages.next_well(logs, 8)
            )
    served, drawn, baseline = (
        sorted(times)[ROUNDS // 2] for times in (answered, painted, imported)
    )
    return [
        Row("A repeated inversion, click to paint, against a well switch", repeat, switch, 2),
        Row("Start until the first page is served, against the imports", served, baseline, 1.5),
        Row("Start until its logs are painted in a new browser", drawn, baseline, 1.5),
    ]
