"""The stack with its horizons."""

from collections.abc import Sequence

from moveout.base.plots import Curve, Picture, Plot, colours, joined, labels_at, picture_plot
from moveout.earth import Horizon


def stack_plot(
    picture: Picture, horizons: Sequence[Horizon] = (), chosen: Horizon | None = None
) -> Plot:
    """A stack under its horizons and their names. The `chosen` one stands out.

    A horizon is drawn only where its picks are not excluded, and is broken at its faults.
    """
    every = joined(one.line for one in horizons)
    apart = joined(one.line for one in horizons if one is chosen)
    firsts = ((one, one.excluded.argmin()) for one in horizons)
    names = ((one.cmps[k], one.times[k], one.name) for one, k in firsts)
    return picture_plot(
        picture,
        colours.GREYS,
        Curve(*every, colours.AUTOMATIC, 1.5, name="horizons"),
        Curve(*apart, colours.PICK, 2, name="chosen"),
        labels_at(names, (0, 1.1), name="names"),
    )
