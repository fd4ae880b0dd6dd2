"""What the saved project of each format holds. Every setting differs from its default."""

from moveout import (
    HeaderBytes,
    Horizon,
    ImportOptions,
    InversionSettings,
    Mute,
    Pick,
    Picks,
    Processing,
    Scan,
    Spread,
    Statics,
    Unit,
    VelocityFunction,
    Work,
)
from moveout.earth.interfaces import Knot, Layer
from moveout.earth.kept_model import KeptModel
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.depth_model.settings import ModelSettings, ModelSource
from moveout.methods.dip_filter.settings import DipFilter, DipMethod
from moveout.methods.lmo.settings import Focus, LmoMethod, LmoSettings
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.tomography.settings import Start, TomographySettings

_ROW = 2400.0, 2500.0, 2600.0, 2700.0
_KEPT = KeptModel(-50, 200, (_ROW,) * 4, (_ROW,), (1.0,) * 4, 3156917605)
OPTIONS = ImportOptions(
    byte_order="big", sample_format=5, samples=250, interval=0.004, start=-0.01, unit=Unit.FOOT,
    scalar=-10, coordinates="length", offsets="word", rebin=True, cmp_spacing=25.0, inline=3,
    spread=Spread(100, 50, 50), header_bytes=HeaderBytes(cdp=181), component="all",
    weighting=False, channels=0,
)  # fmt: skip
WORK = Work(
    Processing(
        1.4, 50, 2000, 8, 60, 2, 0.5, True, 3,
        top_mute=Mute({105: ((0.0, 0.1), (900.0, 0.6))}),
        bottom_mute=Mute({110: ((0.0, 0.95),)}),
        undo_nmo=Picks({101: VelocityFunction([(0.2, 1490)])}),
        statics=Statics(((0.0, 0.004),), ((50.0, -0.002), (100.0, 0.001))), steady=False,
        dip_filter=DipFilter(
            1e-5, 5e-4, ((4e-4, 0.0), (9e-4, 0.0), (9e-4, 0.5)), DipMethod.RHO, 0.02, 1e-3, False
        ),
    ),
    Scan(1400, 3200, 0.04, 91, "ab"),
    Picks(
        {
            105: VelocityFunction([(0.3, 1600), Pick(0.7, 1900.1 / 3, automatic=True)]),
            110: VelocityFunction([(0.5, 1750)]),
        }
    ),
    (
        Horizon(
            'Tope "Ñ" 層', [105, 106], [0.5, 0.51], [5e-4, 5.1e-4], [0.9, 0.2], [100, 150],
            [600, 650], [True, False], [False, True], supergather=3, dip=0.1,
        ),
        Horizon(
            "H2", [105], [0.8], [4e-4], [0.7], [100], [900], [False], [False],
            picked_with=Processing(offset_max=900),
        ),
    ),
    InversionSettings(0.05, 12, 400, True, True, True, True, True, ("H2",), 900.0),
    lmo=LmoSettings(
        2e-4, LmoMethod.STOLT, 2000, 1400, 2400, False, 0.5, False, 4,
        (Focus(105, 2e-4, 0.5, 125, 0.001, 3, True),),
    ),
    beam=BeamSettings(6e-4, -1e-4, Trajectory.RAYS, 550, 850, 240),
    tomography=TomographySettings(
        Start.SCAN, True, 0.04, 480, 200, _KEPT
    ),
    layers=ModelSettings(
        ModelSource.LAYERS, "/data/survey/model.npz",
        (Layer(1500, 1000), Layer(2200, 2100, 0.3, (Knot(0, 400), Knot(900, 450, True)))),
    ),
    imaging=ImagingSettings(
        3000, 10, 20, 1500, 1, 0.9, 0.3, False, False, 0.1, 4, 8, 50, 70, 80, 64
    ),
    amplitudes=AmplitudeSettings(((Knot(0, 800), Knot(500, 820)),), 3, 1000, 4800, 1200),
    converted=ConvertedSettings(1480, 880, 520, 4800, 2400, 1.2, 101, 110, 3, 7, False, 3400),
)  # fmt: skip
