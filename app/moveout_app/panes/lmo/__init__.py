"""The panes of the linear velocity spectrum."""
