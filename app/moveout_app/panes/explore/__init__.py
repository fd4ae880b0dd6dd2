"""The panes of the SVD explorer."""
