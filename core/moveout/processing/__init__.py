"""Gain, filters, mutes, normal moveout and stacking."""
