"""Residual statics of shots and receivers."""

from moveout.methods.statics.residual import ResidualStatics, require_fold, residual_statics
