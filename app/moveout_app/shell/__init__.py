"""The window that holds the pages, and all that they share."""
