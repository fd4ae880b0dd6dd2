"""The search for PSSP waves: converted to shear at the sea floor, and back on the way up."""
