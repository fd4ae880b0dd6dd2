"""The flags of `beam`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
