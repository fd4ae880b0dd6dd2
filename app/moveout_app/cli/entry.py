"""Runs a command, and turns each way in which it can fail into one line and an exit code."""

import io
import sys
from collections.abc import Sequence

import click

from moveout_app.cli.program import program
from moveout_app.cli.terminal import say

BAD_INPUT, INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A narrow encoding must not stop a report.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return program.main(arguments, "moveout", standalone_mode=False) or 0
    except click.Abort:
        say("Interrupted.")
        return INTERRUPTED
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "moveout"
        cause = " ".join(error.format_message().split())
        stop = "" if cause.endswith((".", "?", "?)")) else "."
        say(f"Error: {cause}{stop} See '{command} --help'.")
    except MemoryError:
        say("Error: there is not enough memory. Close other programs, or ask for a smaller result.")
    except OSError as error:
        say(f"Error: {error.filename or 'a file'} cannot be used: {error.strerror or error}.")
    except Exception as error:
        from moveout import MoveoutError

        if not isinstance(error, MoveoutError):
            raise
        say(f"Error: {error}")
    return BAD_INPUT
