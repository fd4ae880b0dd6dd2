"""The flags of `converted`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
