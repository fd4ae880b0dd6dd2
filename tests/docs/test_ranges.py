import runpy

from manual import ROOT, text_of


def test_the_manual_gives_the_ranges_that_are_declared():
    page = runpy.run_path(str(ROOT / "docs/ranges.py"))["page"]()
    assert text_of("ranges.md") == page, "Run .venv/bin/python docs/ranges.py"
