"""Velocity from beam stacks, after Biondi, "Beam-stack and interval velocity"."""
