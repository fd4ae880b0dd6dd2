"""The stack, and sections of the velocities that make it."""
