"""The velocity field as a whole: its sections, its doubtful picks, and where it lacks one."""

from moveout.methods.field.region import Region
