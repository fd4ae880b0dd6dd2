"""The panes of the Migration page."""
