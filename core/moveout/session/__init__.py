"""A line with all the work on it, and the project file that stores that work."""

from moveout.session.carrying import carry_work
from moveout.session.catalogue import require_version_name
from moveout.session.cluster import scheduler
from moveout.session.encoding import as_fields, as_json, parsed, restored
from moveout.session.fields import (
    field_in_project,
    imported_field,
    merge_of,
    merged_field,
    project_picks,
    project_with_picks,
)
from moveout.session.functions import (
    NO_SCAN,
    auto_pick,
    follow_horizons,
    invert,
    invert_amplitudes,
    migrate,
    search_converted,
    tomography,
)
from moveout.session.keeping import Keepable, version_of
from moveout.session.project import (
    SUFFIX,
    Project,
    fingerprint,
    has_changed,
    is_project,
    load_project,
    project_among,
    require_replaceable,
    save_keeping_old,
    save_project,
)
from moveout.session.project_format import project_text
from moveout.session.session import Session, line_of, open
from moveout.session.work import Work, suggest_work
