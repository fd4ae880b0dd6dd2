"""The panes of the Tomography page."""
