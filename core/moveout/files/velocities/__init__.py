"""Files of stacking velocities."""
