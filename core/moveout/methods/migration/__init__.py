"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""

from moveout.methods.migration.gathers import GatherKind, ImageGather
from moveout.methods.migration.line import (
    MigrationPlan,
    StackWatcher,
    growing_images,
    plan_migration,
    read_shot,
)
from moveout.methods.migration.operator import MigrationOperator
from moveout.methods.migration.plots import (
    depth_picture,
    depth_section_plot,
    image_gather_plot,
    levelled_image,
    shot_figure,
    suggested_depth_agc,
    with_spread,
)
from moveout.methods.migration.residual_spectrum import (
    FEWEST_TRACES,
    LARGEST_RESIDUAL,
    ResidualSpectrum,
    balanced,
    flatness,
    residual_depths,
)
from moveout.methods.migration.session import (
    MigrationSession,
    migration_plan,
    require_on_line,
    shot_processing,
    watched_stack,
)
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import ShotImage, shot_image
from moveout.methods.migration.summation import add_shot, blank_image
