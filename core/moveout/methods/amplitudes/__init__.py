"""Velocity and density from the amplitudes of inverted shots, after Emanuel."""
