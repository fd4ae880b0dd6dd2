"""Reading and writing seismic files, tables, velocities and models."""

from moveout.files.disk import (
    PathLike,
    reading,
    replacing,
    require_writable,
    scratch_in,
    write_text,
)
from moveout.files.glimpse import Glimpse, glimpse_file
from moveout.files.models.layers import LAYERS_SUFFIX, holds_layers, read_layers, write_layers
from moveout.files.models.options import ModelOptions
from moveout.files.models.sections import (
    FAILED_MODEL,
    archived_failure,
    describe_cover,
    holds_model,
    is_segy,
    layered_velocity,
    line_columns,
    read_archive,
    read_depth_model,
    require_model,
    velocity_under_line,
    write_archive,
    write_depth_section,
)
from moveout.files.models.segy import round_depth_step, write_depth_segy
from moveout.files.models.velocity_section import read_model_section
from moveout.files.seismic.blank_stack import write_blank_stack
from moveout.files.seismic.description import describe_corners, describe_line
from moveout.files.seismic.fields import describe_borrowed_picks, field_along, on_survey
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import group_means, group_numbers
from moveout.files.seismic.geometry.cutting import describe_wide_azimuths
from moveout.files.seismic.geometry.finding import ROUNDED_OFFSETS
from moveout.files.seismic.geometry.table import geometry_files
from moveout.files.seismic.opening import lasting_options, open_survey
from moveout.files.seismic.options import BinGrid, HeaderBytes, ImportOptions, Spread
from moveout.files.seismic.section import holds_samples
from moveout.files.seismic.section_headers import (
    extrapolate,
    numbering_words,
    section_bins,
    section_headers,
)
from moveout.files.seismic.segy.header_table import HeaderWord, header_table
from moveout.files.seismic.segy.samples import SAMPLE_FORMATS
from moveout.files.seismic.segy.traces import apply_scalar
from moveout.files.seismic.segy.writer import CARD_WIDTH, Sorting, TraceHeaders, write_segy
from moveout.files.seismic.sorting import GatherDomain, SortedTraces, sort_traces
from moveout.files.seismic.stacked import StackedSurvey, is_stacked
from moveout.files.seismic.survey import Survey, count_by_cmp, remembered, sample_cmps
from moveout.files.sizes import line_sizes
from moveout.files.tables.groups import (
    LineName,
    SeveralLines,
    check_unmixed,
    one_line,
    require_one_group,
)
from moveout.files.tables.headings import SKIP, Columns, Names
from moveout.files.tables.horizons import (
    HORIZON_HEADINGS,
    map_columns,
    read_horizon_file,
    read_horizons,
    write_horizons,
)
from moveout.files.tables.lines import Doubt, listed, parse_number, read_text
from moveout.files.tables.statics import STATICS_HEADINGS, read_statics, write_statics
from moveout.files.tables.table import (
    CMP_HEADINGS,
    CROSSLINE_HEADINGS,
    LINE_HEADINGS,
    TIME_HEADINGS,
    read_table,
)
from moveout.files.tables.units import TimeUnit, seconds_per_unit
from moveout.files.tables.writing import csv_text, place_columns
from moveout.files.velocities.columns import VELOCITY_COLUMNS
from moveout.files.velocities.formats import VELOCITY_FORMATS, write_velocities
from moveout.files.velocities.in_bins import is_within
from moveout.files.velocities.reading import VelocityFile, read_velocities
from moveout.files.wells.reading import WELL_HEADINGS, holds_well, read_wells
from moveout.files.wells.record import WellFile, WellOptions, WellRecord
