import pytest


@pytest.fixture
def followed(desk):
    """Here the horizons are followed as a user does it, and the window is left on their page."""
    desk.key("Ctrl+2")
    desk.click(desk.panes.stack.plot, (60, 1.0))
    desk.type_in(desk.panes.horizons.time_box, "0.5")
    return desk
