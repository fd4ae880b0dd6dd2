"""Velocity and density from the amplitudes of inverted shots, after Emanuel."""

from moveout.methods.amplitudes.charts import CHARTS, KINDS, Chart, kinds, limits, line_chart
from moveout.methods.amplitudes.estimates import (
    WATER_DENSITY,
    Analysis,
    Estimate,
    estimate_layers,
    known_wavelet,
    top_down,
)
from moveout.methods.amplitudes.line import (
    choose_shot,
    invert_amplitudes,
    reflector_near,
    require_imaged,
)
from moveout.methods.amplitudes.measuring import (
    Record,
    invert_record,
    measure_reflector,
    pick_reflector,
    plan_amplitudes,
    pooled_shots,
)
from moveout.methods.amplitudes.results import (
    describe,
    describe_layer,
    describe_wavelet,
    wavelet_doubts,
    with_layer,
    write_amplitudes,
)
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.amplitudes.wavelet import Wavelet
