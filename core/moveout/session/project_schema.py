"""The project file's JSON, checked by pydantic. Lengths are metres, but in `options`."""

from dataclasses import asdict, fields
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from moveout.earth import COLUMN_TYPES, Horizon, Mute, Pick, Picks, Statics, VelocityFunction
from moveout.files import ImportOptions
from moveout.methods.amplitudes import AmplitudeSettings
from moveout.methods.beam import BeamSettings
from moveout.methods.conditioning import Processing
from moveout.methods.converted import ConvertedSettings
from moveout.methods.depth_model import ModelSettings
from moveout.methods.dip_filter import DipFilter
from moveout.methods.inversion import InversionSettings
from moveout.methods.lmo import LmoSettings
from moveout.methods.migration import ImagingSettings
from moveout.methods.semblance import Scan
from moveout.methods.tomography import TomographySettings
from moveout.session.work import METHODS, Work

_Picks = dict[int, list[tuple[float, float, bool]]]
_Mute = dict[int, list[tuple[float, float]]]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class DataFile(_Strict):
    path: str = Field(min_length=1, pattern="^[^\x00]+$")
    last_seen_at: str = Field(pattern="^[^\x00]*$")
    checksum: int


class _Statics(_Strict):
    shots: list[tuple[float, float]] = []
    receivers: list[tuple[float, float]] = []


class _Processing(_Strict):
    stretch: float
    offset_min: float
    offset_max: float
    low_cut: float
    high_cut: float
    time_power: float
    agc: float
    balance: bool
    supergather: int
    top_mute: _Mute
    bottom_mute: _Mute
    undo_nmo: _Picks
    statics: _Statics = _Statics()
    steady: bool = True
    dip_filter: DipFilter = DipFilter()

    @classmethod
    def of(cls, processing: Processing) -> Self:
        plain = {one.name: getattr(processing, one.name) for one in fields(Processing)}
        plain |= {"undo_nmo": _plain(processing.undo_nmo), "statics": asdict(processing.statics)}
        return cls.model_validate(plain)

    def restored(self) -> Processing:
        given = dict(self)
        for name in ("top_mute", "bottom_mute"):
            given[name] = Mute((cmp, tuple(sorted(line))) for cmp, line in given[name].items())
        given["undo_nmo"] = _picks(self.undo_nmo)
        given["statics"] = Statics(*(tuple(sorted(points)) for _, points in self.statics))
        return Processing(**given)


class _Horizon(_Strict):
    name: str
    supergather: int = Field(gt=0)
    dip: float | None
    cmps: list[int]
    times: list[float]
    slowness: list[float]
    quality: list[float]
    near: list[float]
    far: list[float]
    redrawn: list[bool]
    excluded: list[bool]
    picked_with: _Processing | None = None

    @classmethod
    def of(cls, horizon: Horizon, usual: Processing) -> Self:
        """The project's own processing, which is the `usual` one, is not written again."""
        own = horizon.picked_with
        return cls(
            name=horizon.name,
            supergather=horizon.supergather,
            dip=horizon.dip,
            picked_with=_Processing.of(own) if own and own != usual else None,
            **{column: getattr(horizon, column).tolist() for column in COLUMN_TYPES},
        )

    def restored(self) -> Horizon:
        picked_with = self.picked_with.restored() if self.picked_with else None
        return Horizon(**self.model_dump(exclude={"picked_with"}), picked_with=picked_with)


class Document(_Strict):
    format: str
    version: Literal[1]
    data: list[DataFile] = Field(min_length=1)
    options: ImportOptions
    table_last_seen_at: str = Field("", pattern="^[^\x00]*$")
    table_checksum: int | None = None
    cmp: int | None
    processing: _Processing
    scan: Scan
    inversion: InversionSettings
    picks: _Picks
    horizons: list[_Horizon]
    lmo: LmoSettings = LmoSettings()
    beam: BeamSettings = BeamSettings()
    tomography: TomographySettings = TomographySettings()
    layers: ModelSettings = ModelSettings()
    imaging: ImagingSettings = ImagingSettings()
    amplitudes: AmplitudeSettings = AmplitudeSettings()
    converted: ConvertedSettings = ConvertedSettings()

    @classmethod
    def of(cls, work: Work, **others: Any) -> Self:
        return cls.model_validate(
            {
                "processing": _Processing.of(work.processing),
                "scan": asdict(work.scan),
                "inversion": asdict(work.inversion),
                "picks": _plain(work.picks),
                "horizons": [_Horizon.of(one, work.processing) for one in work.horizons],
                **{name: getattr(work, name) for name in METHODS},
                **others,
            }
        )

    @property
    def work(self) -> Work:
        processing, picks = self.processing.restored(), _picks(self.picks)
        horizons = tuple(horizon.restored() for horizon in self.horizons)
        methods = {name: getattr(self, name) for name in METHODS}
        return Work(processing, self.scan, picks, horizons, self.inversion, **methods)


def _plain(picks: Picks) -> _Picks:
    return {cmp: list(function) for cmp, function in picks.items()}


def _picks(plain: _Picks) -> Picks:
    return Picks((cmp, VelocityFunction(Pick(*row) for row in rows)) for cmp, rows in plain.items())
