"""Every workspace, in the order of the work. Each is imported and built when first shown."""

from typing import NamedTuple


class Page(NamedTuple):
    """`stage` is the tab that it lies under; `source` is its module and class."""

    stage: str
    name: str
    source: str
    tip: str
    needs_line: bool = True

    @property
    def module(self) -> str:
        return f"{__package__}.{self.source.partition(':')[0]}"


PAGES = (
    Page("Pick", "Hyperbolic", "pick:PickWorkspace", "Pick stacking velocities"),
    Page("Pick", "LMO", "lmo:LmoWorkspace", "Read interval velocities off the linear spectrum"),
    Page("Pick", "Beam", "beam:BeamWorkspace", "Measure moveout that is not hyperbolic"),
    Page("Pick", "Together", "together:TogetherWorkspace", "All three spectra, with one cursor"),
    Page("Horizons", "Horizons", "horizons:HorizonsWorkspace", "Follow reflectors along the line"),
    Page("Invert", "Anomaly", "invert:InvertWorkspace", "Invert the horizons for Δw_in"),
    Page("Invert", "Tomography", "tomography:TomographyWorkspace", "Fit a model to beam stacks"),
    Page("Correct", "Correct", "correct:CorrectWorkspace", "Remove the model's delays, or statics"),
    Page("Explore", "Explore", "explore:ExploreWorkspace", "The inversion's SVD", False),
    Page("Image", "Migration", "migration:MigrationWorkspace", "Check the velocities in depth"),
    Page("Image", "Velocity", "velocity:VelocityWorkspace", "Choose or draw the model in depth"),
    Page("Image", "Amplitudes", "amplitudes:AmplitudesWorkspace", "Reflectivity against angle"),
    Page("Image", "τ–p", "taup:TaupWorkspace", "Slant stacks and the dip filter"),
    Page("Image", "PSSP", "converted:ConvertedWorkspace", "Search for converted waves"),
    Page("Learn", "Learn", "learn:LearnWorkspace", "Lessons, which need no file", False),
    Page("Browse", "Browse", "browse:BrowseWorkspace", "Traces by shot, receiver or offset"),
)
STAGES = {
    stage: tuple(page for page in PAGES if page.stage == stage)
    for stage in dict.fromkeys(page.stage for page in PAGES)
}


def page_named(name: str) -> Page:
    """A stage's name gives its first page."""
    return next(page for page in PAGES if name in (page.name, page.stage))
