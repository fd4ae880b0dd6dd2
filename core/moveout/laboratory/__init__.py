"""The laboratory: an earth that is drawn and painted, its picks and its line, and exercises."""

from moveout.laboratory.experiment import Experiment, Recording, Stroke
from moveout.laboratory.files import example, holds_experiment, read_experiment, write_experiment
from moveout.laboratory.lines import open_shot, shoot_line
from moveout.laboratory.scores import score_line
