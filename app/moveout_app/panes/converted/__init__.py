"""The panes of the search for converted waves."""
