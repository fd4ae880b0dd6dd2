"""What lets a result draw itself in a script or a notebook."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from moveout.base.errors import one_of, require
from moveout.base.units import Unit

if TYPE_CHECKING:  # Plots are made of panels, which are themselves drawable.
    from moveout.base.plots import Figure, Plot


class Drawable:
    """Gives `.plot()`, and a picture in Jupyter, to a result that defines `_description`."""

    __slots__ = ()

    def _description(self, unit: Unit) -> "Plot | Figure":
        raise NotImplementedError

    def plot(self, ax: Any = None, unit: Unit | str = "m") -> Any:
        """The matplotlib axes with this drawn on them; or the figure, if it takes several plots.

        It is drawn on `ax`, or else on a new pyplot figure, which Jupyter shows at once and a
        script shows with `plt.show()`. Lengths are labelled in `unit`, "m" or "ft".

            spectrum.plot(unit="ft").figure.savefig("spectrum.pdf")
        """
        from moveout.base.plots import paper_renderer

        figure = self._figure(one_of(Unit, unit, "unit"))
        require(
            ax is None or sum(map(len, figure.rows)) == 1,
            f"{type(self).__name__} is drawn as several plots, which one `ax` cannot hold. "
            "Leave it out.",
        )
        return paper_renderer().show(figure, ax)

    def _repr_png_(self) -> bytes:
        return replace(self._figure(Unit.METRE), dpi=80).png()

    def _figure(self, unit: Unit) -> "Figure":
        from moveout.base.plots import Figure

        described = self._description(unit)
        return described if isinstance(described, Figure) else Figure("", unit, [[described]])
