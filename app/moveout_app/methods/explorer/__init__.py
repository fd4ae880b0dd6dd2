"""The singular vectors of a line or of a typed geometry, and what is shown of them."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page(
        "Explore", 10, "SVD", "page:ExploreWorkspace",
        "The inversion's SVD", needs_line=False,
    ),
    Command(
        "Look closer", 60, "svd", "command:svd",
        "Show what an inversion, or a planned survey, can resolve.",
    ),
    Chapter(
        65, "svd", "Singular vectors", "chapter:singular_vectors",
        lambda work: work.horizons, "No horizon was followed.",
    ),
)  # fmt: skip
