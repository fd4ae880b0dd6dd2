"""The foci of the linear velocity spectrum: finding, reading, comparing and refining them."""
