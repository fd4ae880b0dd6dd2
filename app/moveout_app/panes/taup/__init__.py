"""The panes of the τ–p page."""
