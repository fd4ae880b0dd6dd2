"""The depth image, and whether its gathers lie flatter than in the background."""

from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np

from moveout.base import Quantity, require
from moveout.base.plots import Figure, colours, picture_plot
from moveout.methods.depth_model import (
    BACKGROUND,
    Model,
    ModelSource,
    chosen_model,
    model_in_prose,
    why_no_model,
)
from moveout.methods.migration import (
    ImageGather,
    depth_picture,
    depth_section_plot,
    migration_plan,
    suggested_depth_agc,
)
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Table
from moveout_app.report.draft import Draft

_SHARES_OF_LINE, _APART = (0.25, 0.5, 0.75), 0.05


def depth_image(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    lack, chosen = why_no_model(draft), draft.run(chosen_model(draft))
    require(not lack, lack)
    models = [*dict.fromkeys([chosen, *[ModelSource.ANOMALY] * bool(draft.horizons)])]
    yield (
        "The shots were migrated to depth by Kirchhoff's integral, with true-amplitude weights. "
        "Where the model is right, every offset puts a reflector at the same depth, and the image "
        "gathers lie flat. Flatness is 1 where no residual moveout would strengthen the stack."
    )
    for model in models:
        plan = draft.run(migration_plan(draft, model))
        draft.resolved.setdefault("imaging", asdict(plan.operator.settings))
        image = depth_picture(draft.migrate(model), suggested_depth_agc(plan))
        rows = [[depth_section_plot(one)] for one in (plan.velocity_picture(), image)]
        caption = f"The velocity of {model_in_prose(model)}, and the depth image in it."
        yield draft.plot(caption, 6.4, Figure("", unit, rows))
        draft.calls.append(call("migrate", velocity=model))
    yield from _flatness(draft, [*models, BACKGROUND])


def _flatness(draft: Draft, models: list[Model]) -> Iterator[Block]:
    unit, (drawn, places) = draft.unit, _places(draft)
    gathers: dict[Model, dict[float, ImageGather]] = {
        model: {y: draft.image_gather(model, at=y) for y in places} for model in models
    }
    where = draft.show(drawn) + ", under the strongest anomaly," * bool(draft.horizons)
    listed = ", ".join(
        f"{own[drawn].flatness:.3f} in {model_in_prose(one)}" for one, own in gathers.items()
    )
    draft.findings["Depth image"] = found = f"At {where} the gather's flatness is {listed}."
    averaged = "the same model, averaged along the line"
    background = "the inversion's, with no anomaly" if draft.horizons else averaged
    yield f"{found} The background is {background}."
    rows = [
        (draft.number(y), *(f"{own[y].flatness:.3f}" for own in gathers.values())) for y in places
    ]
    headings = unit.label("Distance", Quantity.LENGTH), *map(_heading, models)
    yield Table(headings, rows, "Flatness of the image gathers")
    window = suggested_depth_agc(draft.run(migration_plan(draft, BACKGROUND)))
    pictures = [depth_picture(own[drawn].panel, window) for own in gathers.values()]
    plots = [
        picture_plot(
            replace(picture, levels=pictures[0].levels),
            colours.GREYS,
            title=f"{_heading(model)}: {gathers[model][drawn].flatness:.3f}",
            has_bar=model == BACKGROUND,
        )
        for model, picture in zip(models, pictures, strict=True)
    ]
    caption = f"The image gathers at {draft.show(drawn)}, each with its flatness."
    yield draft.plot(caption, 4.4, Figure("", unit, [plots]))
    draft.calls += [call("migrate", velocity=one, gather_at=drawn / unit.metres) for one in models]


def _places(draft: Draft) -> tuple[float, list[float]]:
    """The place that is drawn, under the anomaly if any; and with it, some along the line."""
    positions = draft.survey.positions
    length = positions[-1]
    drawn = draft.invert().strongest[1] if draft.horizons else length / 2
    others = [y for y in length * np.array(_SHARES_OF_LINE) if abs(y - drawn) > _APART * length]
    nearest = [float(positions[np.abs(positions - y).argmin()]) for y in (drawn, *others)]
    return nearest[0], sorted(set(nearest))


def _heading(model: Model) -> str:
    if isinstance(model, str):
        return "Background" if model == BACKGROUND else model
    return model.title
