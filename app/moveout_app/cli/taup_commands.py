"""The flags of `taup`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
