"""The bytes of SEG-Y and SU: their layout, index, samples and writing."""
