"""The flags of `lmo`."""

import click

COMMANDS: tuple[click.Command, ...] = ()
