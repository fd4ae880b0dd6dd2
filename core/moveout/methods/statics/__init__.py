"""Residual statics of shots and receivers."""
