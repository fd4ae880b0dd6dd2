"""The views of the model study."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moveout.base import Panel, Quantity
from moveout.base.plots import colours, joined, pictures, round_step
from moveout.synthetic.model_study import CABLES, LINE, Comparison, Study, Zone
from moveout_app.lessons.style import CABLE, FAST, GREY, RESULT, THEORY, inked
from moveout_app.lessons.view import DEPTH, MIDPOINT, Section, View
from moveout_app.render.span import Span

CABLE_INKS = FAST, CABLE
_TURN = np.linspace(0, 2 * np.pi, 41)
_HALF_HEIGHT = 1.177
"""Standard deviations from a Gaussian's peak to half of it."""


class ModelView(Section):
    """Δw_in / w, under the reflectors and the outline of each true zone."""

    def __init__(self, title: str, span: Span) -> None:
        super().__init__(title, span)
        self._reflectors = self.line(GREY, 1.5)
        self.outlines = self.line(colours.OUTLINE, 2, 12)

    def outline(self, study: Study) -> None:
        depths = [one.depth for one in study.background.reflectors]
        ends = np.array([LINE.first, LINE.last])
        self.frame((LINE.first, LINE.last), (0, depths[-1]))
        self._reflectors.setData(*joined((ends, np.full(2, depth)) for depth in depths))
        across, down = _HALF_HEIGHT * np.cos(_TURN), _HALF_HEIGHT * np.sin(_TURN)
        rings = ((one.y + one.width * across, one.z + one.height * down) for one in study.zones)
        self.outlines.setData(*joined(rings))

    def show_model(self, model: Panel, level: float) -> None:
        self.show_picture(replace(pictures.signed_picture(model), levels=(-level, level)))


class CurvesView(View):
    """Each reflector's Δw_s about its own base line, the shallowest at the top."""

    def __init__(self) -> None:
        key = (
            f"{inked('━ rays', RESULT)}, linear {inked('━ v(z)', THEORY)} {inked('━ const.', GREY)}"
        )
        super().__init__(f"Δw_s: {key}", MIDPOINT, ("Reflector depth", Quantity.LENGTH))
        self._bases, self.constant = self.line(GREY, 0.7, 5), self.line(GREY, 2.5)
        self.traced, self.gradient = self.line(RESULT, 5, 9), self.line(THEORY, 2.5, 12)
        self._bar, self.scale = self.line(CABLE, 4), self.note("", CABLE, (1.05, 0.5))

    def show_comparison(self, found: Comparison, depths: Sequence[float]) -> None:
        curves = np.array([found.traced, found.constant, found.gradient])
        apart = max(0.55 * float(np.abs(found.gradient).max()), 1e-6)
        bases = -apart * np.arange(len(depths))[:, None]
        for curve, values in zip(
            (self.traced, self.constant, self.gradient, self._bases),
            (*(curves + bases), bases + 0 * LINE.values),
            strict=True,
        ):
            curve.setData(*joined((LINE.values, one) for one in values))
        low = min((curves + bases).min(), bases.min() - 1.7 * apart) - 0.1 * apart
        self.frame((LINE.first, LINE.last), (low, max((curves + bases).max(), 0) + 0.3 * apart))
        names = [(base, f"{depth:.0f}") for base, depth in zip(bases[:, 0], depths, strict=True)]
        self.plot.down_axis.setTicks([names])
        size, right = round_step(0.3 * apart), 0.98 * LINE.last
        self._bar.setData([right, right], low + 0.15 * apart + np.array([0, size]))
        self.scale.setText(f"{1000 * size:g} s/km")
        self.scale.setPos(right, low + 0.15 * apart + size / 2)


class GrowthView(View):
    def __init__(self) -> None:
        title = f"Linear error: {inked('━ v(z)', THEORY)} {inked('━ constant', GREY)}"
        delay = "Traveltime anomaly", Quantity.FRACTION
        super().__init__(title, delay, ("Error", Quantity.FRACTION))
        self.frame((0, 0.16), (0, 0.45))
        self.curves = self.line(GREY), self.line(THEORY)
        self.here = self.dots(GREY, 18, pen="w"), self.dots(THEORY, 18, pen="w")

    def show_growth(self, series: Sequence[Comparison]) -> None:
        delays, errors = [one.delay for one in series], np.array([_errors(one) for one in series])
        for curve, values in zip(self.curves, errors.T, strict=True):
            curve.setData(delays, values)
        self.frame((0, 1.06 * max(*delays, 0.01)), (0, 1.12 * max(errors.max(), 0.1)))

    def mark(self, found: Comparison) -> None:
        for dot, error in zip(self.here, _errors(found), strict=True):
            dot.setData([found.delay], [error])


class DepthView(View):
    """The true and the inverted models, straight down through one zone."""

    def __init__(self) -> None:
        cables = (inked(f"━ {x:.0f} m", ink) for x, ink in zip(CABLES, CABLE_INKS, strict=True))
        title = f"Cut: {inked('━ true', GREY)} {' '.join(cables)}"
        super().__init__(title, DEPTH, ("Δw_in / w", Quantity.FRACTION))
        self.rule()
        self.curves = [self.line(ink) for ink in (GREY, *CABLE_INKS)]

    def show_cuts(self, models: Sequence[Panel], zone: Zone) -> None:
        cuts = [model.values[model.across.nearest(zone.y)] for model in models]
        for curve, model, cut in zip(self.curves, models, cuts, strict=True):
            curve.setData(model.down.values, cut)
        every = np.concatenate(cuts)
        margin = 0.08 * np.ptp(every) or 0.01
        self.frame((0, models[0].down.values[-1]), (every.min() - margin, every.max() + margin))


def _errors(found: Comparison) -> tuple[float, float]:
    return found.misfit(found.constant), found.misfit(found.gradient)
