"""Plots in SI coordinates, labelled in the unit of the survey."""
