"""The front ends of Moveout: the window and the commands."""
