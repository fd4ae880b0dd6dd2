"""What a command says on stderr: notes, warnings and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from moveout_app.render.printable import printable


def say(text: str) -> None:
    click.echo(printable(with_flags(text)), err=True)


def with_flags(message: str) -> str:
    """A message of the core's, with each setting that it names spelt as its flag."""
    if "`" not in message:  # A mistyped command is answered without loading the core.
        return message
    from moveout.base import respell

    return respell(
        message,
        lambda name, one, value: (
            f"--{(one and one.flag) or name.replace('_', '-')} {value}".strip()
        ),
    )


class Remarks:
    """Notes and warnings, held until the work is done, so that a failure is a single line."""

    def __init__(self) -> None:
        self.headlines: list[str] = []
        """Results that come before all else, on stdout."""
        self._lines: list[str] = []

    def note(self, *texts: str) -> None:
        self._lines += [f"Note: {text}" for text in texts]

    def note_on(self, path: Path, texts: Iterable[str]) -> None:
        """What a reader said of a file."""
        self.remark(*texts, before=f"{path.name}: ")

    def remark(self, *texts: str, before: str = "") -> None:
        """Notes, of which the doubts are warnings."""
        from moveout.files import Doubt  # As in `with_flags`.

        for text in texts:
            (self.warn if isinstance(text, Doubt) else self.note)(before + text)

    def warn(self, *texts: str) -> None:
        self._lines += [f"Warning: {text}" for text in texts if text]

    def finish(self, summary: str) -> None:
        for line in self.headlines:
            click.echo(printable(with_flags(line)))
        for line in dict.fromkeys(self._lines):
            say(line)
        click.echo(printable(with_flags(summary)))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """A callback that draws a bar on a terminal, and nothing in a pipe or a log."""
    if not sys.stderr.isatty():
        yield lambda fraction: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=1)
        yield lambda fraction: bar.update(task, completed=fraction)
