"""Beam stacks: of a gather, of common-offset sections, and their peaks along the line."""
