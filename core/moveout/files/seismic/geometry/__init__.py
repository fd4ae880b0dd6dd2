"""From header words to a 2-D line: its coordinates, course, CMPs, shots and receivers."""
