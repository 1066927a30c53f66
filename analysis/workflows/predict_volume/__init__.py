"""Any log property through the volume, from seismic attributes, scored at blind wells."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters
from analysis.workflows.predict_volume.running import run

WORKFLOW = Workflow(
    "predict-volume",
    "Predict a log property through the volume from seismic attributes.",
    PredictVolumeParameters,
    run,
    long=True,
)
