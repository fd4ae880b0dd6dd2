"""The flags of `tomography`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
