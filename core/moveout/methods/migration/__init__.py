"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""

from moveout.methods.migration.display import gained, suggested_agc
from moveout.methods.migration.gathers import GatherKind, ImageGather, image_gather, tables_around
from moveout.methods.migration.line import (
    Migration,
    growing_stack,
    invert_shot,
    migrate,
    plan_migration,
    read_shot,
)
from moveout.methods.migration.operator import Operator
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import ShotImage, shot_image
from moveout.methods.migration.summation import add_shot, blank_image
