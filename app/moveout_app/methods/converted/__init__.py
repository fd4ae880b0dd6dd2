"""The search for PSSP waves: converted to shear at the sea floor, and back on the way up."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Explore", 20, "PSSP", "page:ConvertedWorkspace", "Search for converted waves"),
    Command(
        "Look closer", 50, "converted", "command:converted",
        "Search for the PSSP reflection from a layer under water.",
    ),
)  # fmt: skip
