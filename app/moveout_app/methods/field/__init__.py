"""The velocity field as a whole."""

from moveout_app.contents import Page

CONTENTS = (
    Page(
        "Pick", 12, "Field", "page:FieldWorkspace", "Check, edit and compare the velocity field",
        takes_area=True,
    ),
)  # fmt: skip
