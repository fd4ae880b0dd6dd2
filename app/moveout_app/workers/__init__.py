"""Core functions, run as cached jobs on threads that keep the window free."""
