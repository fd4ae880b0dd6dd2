"""The singular vectors of a line or of a typed geometry, and what is shown of them."""

from moveout.methods.explorer.design import Design, DesignSystem, parse_depths
from moveout.methods.explorer.plots import (
    data_space_plot,
    model_space_plot,
    singular_value_plots,
    svd_figure,
)
from moveout.methods.explorer.session import ExplorerSession
from moveout.methods.explorer.singular_system import SingularSystem
from moveout.methods.explorer.views import (
    ModelAndData,
    SingularValues,
    build_up_view,
    fan_view,
    point_spread_view,
    singular_values_of,
    vector_view,
)
