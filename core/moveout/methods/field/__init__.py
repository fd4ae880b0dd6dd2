"""The velocity field as a whole: its sections, its doubtful picks, and where it lacks one."""

from moveout.methods.field.region import Region
from moveout.methods.field.sections import velocity_section
from moveout.methods.field.session import FieldSession
