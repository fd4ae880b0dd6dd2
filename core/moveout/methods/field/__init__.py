"""The velocity field as a whole: its sections, its doubtful picks, and where it lacks one."""

from moveout.methods.field.neighbours import (
    DEVIATION_PER_MEDIAN,
    Neighbours,
    known_median,
    robust_line,
    within_picks,
)
from moveout.methods.field.plots import (
    changed_picks,
    contoured,
    posted_picks,
    section_picture,
    section_places,
    time_at,
    trouble_rings,
    velocity_section_plot,
)
from moveout.methods.field.region import EVERY_NUMBER, Region
from moveout.methods.field.sections import velocity_section
from moveout.methods.field.session import (
    SECTION_TITLES,
    STEPPED_KINDS,
    FieldSession,
    SectionKind,
    on_section_axes,
    sample_depths,
)
from moveout.methods.field.table import PickTable
from moveout.methods.field.trouble import PowerLoss, Trouble
from moveout.methods.field.trouble_files import write_troubles
