"""The figures of the commands and the report. They need no Qt, and no display."""
