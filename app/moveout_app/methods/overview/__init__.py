"""The Overview page, which sets panes of several methods side by side."""

from moveout_app.contents import Page

CONTENTS = (
    Page("Overview", 10, "Overview", "page:OverviewWorkspace", "Every step at once, all linked"),
)
