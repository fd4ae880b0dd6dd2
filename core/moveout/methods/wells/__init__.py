"""Wells beside the line: placing them, and drawing them on spectra and sections."""

from moveout.methods.wells.borehole import Borehole
from moveout.methods.wells.placing import (
    describe_well,
    model_of_well,
    read_well_file,
    require_well_cmp,
    well_doubts,
    with_well_files,
)
from moveout.methods.wells.plots import (
    nearest_borehole,
    profile_layers,
    section_layers,
    wells_figure,
)
from moveout.methods.wells.session import (
    WellsSession,
    boreholes,
    boreholes_of,
    wells_on_section,
    wells_on_spectrum,
)
from moveout.methods.wells.standing import map_points, moved_well, point_of
