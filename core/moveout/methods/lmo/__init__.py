"""The linear velocity spectrum: interval velocities from a gather after linear moveout."""
