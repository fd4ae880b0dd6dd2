"""The main window: workspaces, commands, and the life of a project."""
