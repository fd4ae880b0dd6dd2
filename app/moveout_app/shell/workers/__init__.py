"""The threads that run jobs for the window."""
