"""How horizons are inverted."""

from dataclasses import dataclass, replace

from moveout.base import AUTOMATIC, CABLE, FRACTION, LENGTH, Settings, setting

ASSUMPTIONS = {
    "smooth": "The smoothing prior assumes that slowness changes gradually, in depth too.",
    "focus": "Focusing assumes that anomalies are compact. It narrows and strengthens a broad "
    "one, and can sharpen noise into bodies.",
    "zero_offset": "Zero-offset times as data assume that the reflectors are planes. Real "
    "structure and statics become anomalies.",
    "constant_background": "A constant background assumes straight rays, and gives one velocity "
    "for all depths.",
    "effective_cable": "The effective cable assumes that every ray has the shape of the farthest "
    "offset's, and that the reflector is level under each midpoint.",
}
"""What each switch of the settings takes for granted."""
SINGLE_STEP = "Model and assumptions"
"""The section of a form that holds `LINEAR_ONLY`."""
LINEAR_ONLY = "layers", "cutoff", "smooth", "zero_offset", "constant_background", "effective_cable"
"""The settings that only Toldi's single step has."""


@dataclass(frozen=True)
class InversionSettings(Settings, title="Inversion"):
    """How horizons are inverted for the interval-slowness anomaly.

    >>> line.set("inversion", damping=0.05, smooth=True)
    >>> settings = moveout.InversionSettings(layers=6, cutoff=700)
    """

    # fmt: off
    damping: float = setting(
        0.07, "Damping", "The damping, as a fraction of the largest singular value. When iterated, "
        "twice the default halves the anomaly that is expected.", FRACTION, within=(0, 1), above=0,
    )
    layers: int = setting(
        0, "Layers", "The model's layers. By default four to a horizon, 10 to 24; twice that if "
        "focused.", unset=AUTOMATIC, within=(1, 100), section=SINGLE_STEP,
    )
    cutoff: float = setting(
        0.0, "Cut-off", "Shorter wavelengths taper off. By default two Fresnel widths.",
        LENGTH, AUTOMATIC, step=100, at_most=20 * CABLE,
    )
    smooth: bool = setting(False, "Smoothing prior", ASSUMPTIONS["smooth"])
    focus: bool = setting(False, "Focused", ASSUMPTIONS["focus"], section="Inversion")
    zero_offset: bool = setting(
        False, "Zero-offset times as data", ASSUMPTIONS["zero_offset"], section=SINGLE_STEP
    )
    constant_background: bool = setting(
        False, "Constant background", ASSUMPTIONS["constant_background"]
    )
    effective_cable: bool = setting(False, "Effective cable", ASSUMPTIONS["effective_cable"])
    omitted: tuple[str, ...] = setting(
        (), "Horizons left out", "The names of horizons to leave out.", flag="omit",
        section="Inversion",
    )
    examine_at: float = setting(
        0.0, "Examine at",
        "The middle of the stretch of a long line that is decomposed. By default where the picks "
        "vary most.", LENGTH, AUTOMATIC, placeholder="DISTANCE", step=1000, form_max=1e7,
    )
    linear: bool = setting(
        False, "Toldi's single step",
        "One linear step about flat layers, in place of the iteration. It has no error bars on "
        "depth and no verdict. A setting that only this step has also chooses it.",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "omitted", tuple(sorted(set(self.omitted))))

    @property
    def is_linear(self) -> bool:
        """Whether Toldi's single step is chosen: by `linear`, or by a setting that only it has."""
        return any(getattr(self, name) for name in ("linear", *LINEAR_ONLY))

    def iterating(self) -> "InversionSettings":
        """The same settings, less all those that choose the single step."""
        usual = InversionSettings()
        return replace(self, **{name: getattr(usual, name) for name in ("linear", *LINEAR_ONLY)})

    @property
    def assumptions(self) -> list[str]:
        """A sentence on what each switch that is on takes for granted."""
        return [text for name, text in ASSUMPTIONS.items() if getattr(self, name)]
