"""Panes draw the state and turn gestures into edits. They never call each other."""
