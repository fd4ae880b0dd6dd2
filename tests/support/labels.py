"""Which labels of a window's plots a user cannot read."""

from PySide6.QtWidgets import QWidget

from moveout_app.render.footer import Footer
from moveout_app.render.text import Caption
from moveout_app.render.view import PlotView


def cut_labels(widget):
    """The captions, axes and colour bars in sight that are cut short or give no scale."""
    parts = (one for one in (widget, *widget.findChildren(QWidget)) if one.isVisible())
    labelled = (one for one in parts if isinstance(one, Caption | Footer | PlotView))
    return [label for one in labelled for label in one.cut_labels]
