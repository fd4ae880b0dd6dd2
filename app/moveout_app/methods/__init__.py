"""Each method's panes and commands, under the core's name for it."""
