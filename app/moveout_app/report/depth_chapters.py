"""The depth image, and whether its gathers lie flatter than in the background."""

from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from moveout.base import Job, Quantity, job, require
from moveout.methods.depth_model import ModelSource, why_no_model
from moveout.methods.migration import ImageGather, Migration, gained, image_gather, suggested_agc
from moveout_app.cli.calls import call
from moveout_app.methods.depth_model.figures import draw_depth, draw_gathers
from moveout_app.methods.migration import jobs as migration_recipes
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.report.blocks import Block, Table
from moveout_app.report.draft import Draft
from moveout_app.shell.state.state import State

_SHARES_OF_LINE, _APART = (0.25, 0.5, 0.75), 0.05
_BACKGROUND = "Background"
_NAMES = {
    ModelSource.PICKS: "Dix's model from the picks",
    ModelSource.ANOMALY: "the Δw_in model",
    ModelSource.TOMOGRAPHY: "the tomographic model",
    ModelSource.FILE: "the model file",
    ModelSource.LAYERS: "the drawn layers",
    ModelSource.CATALOGUE: "the model chosen from the catalogue",
}


def depth_image(draft: Draft) -> Iterator[Block]:
    state = draft.state
    chosen = state.work.layers.source
    lack = why_no_model(state.work, chosen)
    require(not lack, lack)
    sources = dict.fromkeys([chosen, *[ModelSource.ANOMALY] * bool(state.work.horizons)])
    yield (
        "The shots were migrated to depth by Kirchhoff's integral, with true-amplitude weights. "
        "Where the model is right, every offset puts a reflector at the same depth, and the image "
        "gathers lie flat. Flatness is 1 where all offsets are in phase."
    )
    plans = {
        one: migration_recipes.plan(state, state.session.depth_model.job(one)) for one in sources
    }
    for source, plan in plans.items():
        migration: Migration = draft.get(plan)
        draft.resolved.setdefault("imaging", asdict(migration.operator.settings))
        image = draft.get(migration_recipes.whole_stack(plan)).image
        panels = (
            migration_recipes.model_picture(migration).panel,
            gained(image, suggested_agc(migration)),
        )
        caption = f"The velocity of {_NAMES[source]}, and the depth image in it."
        yield draft.figure(caption, 6.4, draw_depth, "", state.unit, *panels)
        draft.calls.append(call("migrate", velocity=source))
    level = migration_recipes.plan(state, state.session.depth_model.job("background"))
    yield from _flatness(
        draft, {source.title: plan for source, plan in plans.items()} | {_BACKGROUND: level}
    )


def _flatness(draft: Draft, plans: dict[str, Job]) -> Iterator[Block]:
    state, (drawn, places) = draft.state, _places(draft)
    gathers: dict[str, dict[float, ImageGather]] = {
        name: {y: draft.get(job(image_gather, plan, y)) for y in places}
        for name, plan in plans.items()
    }
    where = draft.show(drawn) + ", under the strongest anomaly," * bool(state.work.horizons)
    listed = ", ".join(
        f"{own[drawn].flatness:.2f} in {_title(one)}" for one, own in gathers.items()
    )
    draft.findings["Depth image"] = found = f"At {where} the gather's flatness is {listed}."
    yield f"{found} The background is {_background(state)}."
    rows = [
        (draft.number(y), *(f"{own[y].flatness:.2f}" for own in gathers.values())) for y in places
    ]
    distance = state.unit.label("Distance", Quantity.LENGTH)
    yield Table((distance, *plans), rows, "Flatness of the image gathers")
    window = suggested_agc(draft.get(plans[_BACKGROUND]))
    shown = {
        f"{name}: {own[drawn].flatness:.2f}": gained(own[drawn].panel, window)
        for name, own in gathers.items()
    }
    caption = f"The image gathers at {draft.show(drawn)}, each with its flatness."
    yield draft.figure(caption, 4.4, draw_gathers, "", state.unit, shown)
    velocities = [one.value for one in ModelSource if one.title in plans] + ["background"]
    at = drawn / state.unit.metres
    draft.calls += [call("migrate", velocity=one, gather_at=at) for one in velocities]


def _places(draft: Draft) -> tuple[float, list[float]]:
    """The place that is drawn, under the anomaly if any; and with it, some along the line."""
    state, positions = draft.state, draft.state.survey.positions
    length = positions[-1]
    drawn = draft.get(recipes.inversion(state)).strongest[1] if state.work.horizons else length / 2
    others = [y for y in length * np.array(_SHARES_OF_LINE) if abs(y - drawn) > _APART * length]
    nearest = [float(positions[np.abs(positions - y).argmin()]) for y in (drawn, *others)]
    return nearest[0], sorted(set(nearest))


def _title(name: str) -> str:
    return next((_NAMES[one] for one in ModelSource if one.title == name), "the background")


def _background(state: State) -> str:
    if state.work.horizons:
        return "the inversion's, with no anomaly"
    return "the same model, averaged along the line"
