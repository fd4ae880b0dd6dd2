"""The base map: a survey from above, with its fold or its velocities."""

from moveout.methods.base_map.footprint import find_footprint, has_map
from moveout.methods.base_map.plots import BaseMap, base_map_plot, current_marks
from moveout.methods.base_map.session import BaseMapSession, fold_map, horizon_names
