"""The forms in which a pane shows a beam stack, and the job that makes one ready to draw."""

from dataclasses import replace
from typing import NamedTuple

from moveout.base import Job, Panel, job
from moveout.base.plots import Picture
from moveout.methods.beam import BeamKind, BeamStack
from moveout_app.shell.panes.display import as_section, as_spectrum
from moveout_app.shell.state.state import State


class StackForm(NamedTuple):
    """`title` names its menu entry and its colour bar."""

    title: str
    kind: BeamKind = "gather"
    is_linear: bool = False


ONE_AXIS = StackForm("Semblance"), StackForm("Linear stack", is_linear=True)
TWO_AXES = (
    StackForm("2-D semblance", "surface"),
    StackForm("Product of semblances", "product"),
    StackForm("2-D linear stack", "surface", is_linear=True),
)


class StackView(NamedTuple):
    picture: Picture
    stack: BeamStack


def stack_view(stack: Job[BeamStack], form: StackForm, state: State) -> Job[StackView]:
    as_picture = as_section if form.is_linear else as_spectrum
    return job(StackView, as_picture(job(_panel, stack, form), state), stack)


def _panel(stack: BeamStack, form: StackForm) -> Panel:
    return replace(stack.linear if form.is_linear else stack.semblance, name=form.title)
