"""The workspaces, which follow the work."""
