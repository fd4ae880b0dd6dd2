"""The laboratory: an earth that is drawn and painted, its picks and its line, and exercises."""

from moveout.laboratory.experiment import CMPS, Brush, Experiment, Recording, Stroke
from moveout.laboratory.files import (
    EARTH_SUFFIX,
    EXAMPLES,
    EXERCISE_SUFFIX,
    example,
    holds_experiment,
    read_experiment,
    truth_beside,
    write_experiment,
)
from moveout.laboratory.lines import invert_picks, open_shot, shoot
from moveout.laboratory.picks import FINE, LIVE, noisy_horizons, reflector_name, stacking_curves
from moveout.laboratory.plots import curves_plot, describe_found, found_plot, score_plot, truth_plot
from moveout.laboratory.scores import Score, score_line, score_model
