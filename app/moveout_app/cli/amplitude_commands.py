"""The flags of `amplitude`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
