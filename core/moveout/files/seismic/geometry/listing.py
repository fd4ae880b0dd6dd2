"""What a geometry table, or a set of SPS files, says of a file's traces."""

from collections.abc import Mapping
from typing import NamedTuple

from moveout.base import Array
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.projection import Projection


class Listing(NamedTuple):
    """`listed` marks the traces that it places. The other arrays have a value for each of those.

    `surface` holds fields of `Surface` by name, in metres and seconds.
    """

    listed: Array
    stations: Stations
    surface: Mapping[str, Array]
    projection: Projection | None = None
