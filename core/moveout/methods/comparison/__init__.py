"""Velocity fields against one another: their merge, their difference and their stacks."""

from moveout.methods.comparison.difference import FieldComparison
from moveout.methods.comparison.merging import Merge, merge_fields
from moveout.methods.comparison.percentages import PERCENTAGES, PercentageStacks, function_with
from moveout.methods.comparison.plots import comparison_figure, difference_plot, percentages_figure
from moveout.methods.comparison.session import ComparisonSession
