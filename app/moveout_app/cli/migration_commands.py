"""The flags of `migration`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
