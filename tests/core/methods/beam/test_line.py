"""The stacks that reach along the line, on a plane that dips under a uniform earth."""

import numpy as np
import pytest

from moveout import MoveoutError, Processing, Sampling, Scan, Session, Work, open_survey, prepare
from moveout.earth.datum import Datum
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.earth.mute import Mute
from moveout.earth.shapes import Reflector
from moveout.methods.beam import sections, surfaces
from moveout.methods.beam.blocks import TraceSpacing, trace_spacing
from moveout.methods.beam.defaults import suggest_length, suggest_ph, suggest_py
from moveout.methods.beam.settings import Trajectory
from moveout.methods.beam.traced import medium_for_gathers, traced_curve
from moveout.methods.beam.trajectories import BeamShape
from moveout.methods.field_statics.corrections import field_statics
from moveout.synthetic.lines import Acquisition, write_line
from plain_beams import fading, plain_stack, printed_times

DIP, VELOCITY, CMP = np.radians(15), 2000, 45
STACKING = VELOCITY / np.cos(DIP)
BEAM, SCAN = BeamShape(400, 0.044), Scan(1400, 3000, 0.044)
MUTED = Processing(top_mute=Mute({1: ((0, 0.051), (1200, 0.31))}), agc=0.3, offset_max=1100)


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    path = tmp_path_factory.mktemp("dip") / "line.sgy"
    spread = Acquisition(Sampling(0, 50, 34), Sampling(50, 50, 24), Sampling(0, 0.004, 330))
    y = Sampling(-1000, 100, 51)
    bed = Reflector(400, DIP).depth_at(y.values)
    write_line(path, EarthModel(y, VELOCITY, bed[:, None]), spread)
    return open_survey(path)


def event(h, cmp=CMP):
    """Levin's time, p_h and p_y."""
    normal = 2 * (400 * np.cos(DIP) + 25 * cmp * np.sin(DIP)) / VELOCITY
    time = np.hypot(normal, 2 * h / STACKING)
    return time, 4 * h / (STACKING**2 * time), 2 * np.sin(DIP) / VELOCITY * normal / time


def test_an_offset_recurs_at_every_other_cmp(survey):
    assert trace_spacing(survey) == TraceSpacing(100, 50)


@pytest.mark.parametrize("cmp", [15, 16, CMP])
def test_the_slant_stack_of_a_section_peaks_at_the_dip_of_the_reflection(survey, cmp):
    around = surfaces.neighbourhood(survey, cmp, Processing(), 300)
    half_offset, slopes = around.gather.offsets[4] / 2, np.linspace(-5e-4, 5e-4, 101)
    time, _, py = event(half_offset, cmp)
    semblance = around.slant_stacks(half_offset, slopes, 0.044)[:, survey.time.nearest(time)]
    assert slopes[semblance.argmax()] == pytest.approx(py, abs=1.5e-5)
    assert semblance.max() > 0.8


def test_a_section_is_stacked_as_printed_from_the_processed_traces(survey):
    section = sections.read_section(survey, MUTED, 550)
    gather = prepare(survey, CMP, MUTED)
    own = section.gather.traces[section.cmps == CMP]
    assert own == pytest.approx(gather.traces[gather.offsets == 550], abs=1e-5)
    panels = sections.section_stack(section, 2.3e-4, 260, 0.044)
    for row in (0, 15, -1):
        away = section.midpoints[:, None] - section.midpoints[row]
        arrivals = survey.time.values + 2.3e-4 * away
        expected = plain_stack(section.gather, arrivals, fading(away, 130, 50), 11)
        for panel, values in zip(panels, expected, strict=True):
            assert panel.values[row] == pytest.approx(values, abs=5e-4)


def test_the_surface_is_stacked_as_printed(survey):
    around, (_, ph, py) = surfaces.neighbourhood(survey, CMP, MUTED, 260), event(300)
    panels = surfaces.surface_stack(around, ph, py, BEAM)
    gather, t = around.block.gather, survey.time.values
    h, away = gather.offsets[:, None] / 2, around.block.midpoints[:, None] - around.y
    for row in (0, 31, -1):
        centre = panels[0].across.values[row]
        arrivals = printed_times(Trajectory.HYPERBOLIC, t, centre, h, ph) + py * away
        weights = fading(h - centre, 100, 50) * fading(away, 130, 50)
        for panel, values in zip(panels, plain_stack(gather, arrivals, weights, 11), strict=True):
            assert panel.values[row] == pytest.approx(values * (t > centre * ph), abs=5e-4)


def test_surface_and_product_agree_on_the_peak_and_the_surface_is_quieter(survey):
    around, (time, ph, py) = surfaces.neighbourhood(survey, CMP, Processing(), 300), event(300)
    noise = []
    for stack in (surfaces.surface_stack, surfaces.product_stack):
        panel, wrong = (stack(around, ph, dip, BEAM).semblance for dip in (py, -py))
        row, sample = np.unravel_index(panel.values.argmax(), panel.values.shape)
        assert panel.across.values[row] == pytest.approx(300, abs=25)
        assert panel.down.values[sample] == pytest.approx(time, abs=0.022)
        assert wrong.values[row, sample] < 0.2 * panel.values.max()
        noise.append(panel.values[:, -80:].mean() / panel.values.max())
    assert noise[0] < noise[1]


def test_rays_give_the_peak_and_the_curvature_of_the_closed_form(survey):
    model = depth_panel(np.full((2, 2), VELOCITY), [0, 2000], [0, 2000])
    medium = medium_for_gathers(EarthModel.from_panel(model), field_statics(survey, Datum()))
    time, ph, py = event(300)
    traced = traced_curve(survey, CMP, medium, ph, py)
    half_offset, bend = (np.interp(time, survey.time.values, one) for one in traced)
    assert half_offset == pytest.approx(300, rel=1e-3)
    assert bend == pytest.approx(ph / 300 - ph**2 / time, rel=2e-3)


def test_the_defaults_are_the_slopes_of_the_reflection_in_the_middle_of_the_cable(survey):
    ends = event(survey.gather(survey.middle_cmp).offsets[[0, -1]] / 2, survey.middle_cmp)
    assert suggest_ph(survey, Processing(), SCAN) == pytest.approx(ends[1].mean(), rel=0.1)
    around = surfaces.neighbourhood(survey, CMP, Processing(), 300)
    assert suggest_py(around, SCAN) == pytest.approx(event(150)[2], rel=0.07)
    assert suggest_length(survey) == 600


def test_an_offset_that_was_not_recorded_is_refused_or_taken_to_the_nearest(survey):
    assert sections.nearest_offset(survey, Processing(), -590) == 600
    with pytest.raises(MoveoutError, match="fewer than three CMPs have the offset 575 m"):
        sections.read_section(survey, Processing(), 575)


def test_a_sessions_automatic_slopes_hold_still_while_a_mute_is_drawn(survey):
    line = Session(survey, Work(Processing(), SCAN))
    before = line.beam_stack(CMP, "surface")
    line.set("processing", top_mute=Mute({1: ((0, 0.1), (600, 0.1), (700, 1.31))}))
    after = line.beam_stack(CMP, "surface")
    assert (after.ph, after.py) == (before.ph, before.py)
    assert suggest_ph(survey, line.work.processing, SCAN) != pytest.approx(after.ph, rel=0.01)
    assert not np.allclose(after.semblance, before.semblance)
    assert f"p_h {after.ph:.3g} s/m and p_y" in repr(after)
    with pytest.raises(MoveoutError, match="surface"):
        line.beam_stack(kind="section")
