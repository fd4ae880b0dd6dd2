"""A line with all the work on it, and the project file that stores that work."""
