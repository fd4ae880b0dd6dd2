"""Taking an anomaly's delays out of the prestack data."""

from moveout.methods.corrections.comparison import AnalysisComparison, SectionComparison
from moveout.methods.corrections.delays import CorrectedSurvey, Correction, correct, write_corrected
from moveout.methods.corrections.plots import compared_analysis_plots, compared_section_plots
from moveout.methods.corrections.session import CorrectionsSession, anomaly_correction, far_offset
