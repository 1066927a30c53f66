"""What every pre-stack view draws from."""

from dataclasses import dataclass

from analysis.model.arrays import FloatArray
from analysis.workflows.engine.workflow import Result
from analysis.workflows.invert_prestack.gathers import Prestack
from analysis.workflows.invert_prestack.running import Inversion
from analysis.workflows.invert_prestack.scoring import WellReport
from components.page.page import Page
from components.page.view import View

WORKFLOW = "invert-prestack"
UNITS = {"zp": "m/s·g/cm3", "zs": "m/s·g/cm3", "density": "g/cm3", "vp_vs": ""}


@dataclass(frozen=True, eq=False)
class Scene:
    view: View
    data: Prestack
    result: Result

    @property
    def inversion(self) -> Inversion:
        details: Inversion = self.result.details
        return details

    @property
    def times_ms(self) -> FloatArray:
        return 1e3 * self.inversion.times_s

    def well(self, page: Page | None = None) -> WellReport:
        """The chosen well; if it had no part in the inversion, the first that had."""
        chosen, reports = self.view.well.name, self.inversion.wells
        report = next((report for report in reports if report.control.name == chosen), reports[0])
        if page and report.control.name != chosen:
            page.warn(f"{chosen} is not in this inversion, so {report.control.name} is shown.")
        return report
