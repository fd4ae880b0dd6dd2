"""Gains, filters, mutes and statics: from the traces of a file to a gather fit to analyse."""
