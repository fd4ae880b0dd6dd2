"""Toldi's theory, taught on models that need no file."""

from moveout_app.contents import Page

CONTENTS = (
    Page(
        "Learn", 10, "Lessons", "page:LearnWorkspace",
        "Lessons, which need no file", needs_line=False,
    ),
)  # fmt: skip
