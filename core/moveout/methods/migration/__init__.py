"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""
