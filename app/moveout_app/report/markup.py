"""A report as one HTML page that needs no other file, and runs no script."""

import html
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import count

from moveout.base import with_labels
from moveout_app.render.printable import printable
from moveout_app.report.blocks import (
    Attachment,
    Block,
    Check,
    Columns,
    Commands,
    Doubts,
    Figure,
    Section,
    Table,
    Verdict,
)

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header><h1>{title}</h1><p>{byline}</p></header>
{summary}
<nav><h2>Contents</h2><ol>{contents}</ol></nav>
{chapters}
</body>
</html>
"""


def as_html(title: str, byline: str, summary: Section, chapters: Sequence[Section]) -> str:
    figures, numbered = count(1), list(enumerate(chapters, 1))
    return _PAGE.format(
        title=_escape(title),
        byline=_escape(byline),
        style=(files("moveout_resources") / "report.css").read_text("utf-8"),
        summary=_section("summary", summary.title, summary, figures),
        contents="".join(
            f'<li><a href="#part-{k}">{_escape(one.title)}</a></li>' for k, one in numbered
        ),
        chapters="\n".join(
            _section(f"part-{k}", f"{k}. {one.title}", one, figures) for k, one in numbered
        ),
    )


def _escape(text: str) -> str:
    return html.escape(printable(text))


def _each(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{_escape(with_labels(text))}</{tag}>" for text in texts)


def _section(anchor: str, heading: str, chapter: Section, figures: Iterator[int]) -> str:
    blocks = "\n".join(_block(block, figures) for block in chapter.blocks)
    return f'<section id="{anchor}">\n{_each("h2", [heading])}\n{blocks}\n</section>'


def _block(block: Block, figures: Iterator[int]) -> str:
    match block:
        case Figure(png, caption, is_target):
            name = f"Figure {next(figures)}"
            return (
                f"<figure{' id=model' * is_target}>"
                f'<img alt="{name}" src="data:image/png;base64,{b64encode(png).decode()}">'
                f"<figcaption><b>{name}.</b> {_escape(caption)}</figcaption></figure>"
            )
        case Table():
            return _table(block)
        case Columns(tables):
            return f'<div class="columns">{"".join(map(_table, tables))}</div>'
        case Doubts(texts):
            return f'<ul class="doubts">{_each("li", texts)}</ul>' if texts else ""
        case Verdict(level, headline, reasons):
            links = "".join(f'<li><a href="#model">{_escape(one)}</a></li>' for one in reasons)
            return f'<div class="verdict {level}">{_each("p", [headline])}<ul>{links}</ul></div>'
        case Check(name, remarks):
            rows = (
                f'<tr><td>{title}</td><td dir="auto">{html.escape(text.strip())}</td></tr>'
                for title, text in (("Checked by", name), ("Remarks", remarks))
            )
            return f'<table class="facts check"><caption>Check</caption>{"".join(rows)}</table>'
        case Commands(lines):
            return "<pre>" + "\n".join(map(_escape, lines)) + "</pre>"
        case Attachment(name, content):
            link = f"data:application/octet-stream;base64,{b64encode(content).decode()}"
            return f'<p><a download="{_escape(name)}" href="{link}">Save {_escape(name)}</a></p>'
    return _each("p", [block])


def _table(table: Table) -> str:
    caption = _each("caption", [table.caption]) if table.caption else ""
    rows = "\n".join(f"<tr>{_each('td', row)}</tr>" for row in table.rows)
    if not table.headings:
        return f'<table class="facts">{caption}<tbody>{rows}</tbody></table>'
    head = f"<thead><tr>{_each('th', table.headings)}</tr></thead>"
    return f'<table class="numbers">{caption}{head}<tbody>{rows}</tbody></table>'
