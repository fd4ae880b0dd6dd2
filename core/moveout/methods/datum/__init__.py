"""Choosing a datum: the replacement velocity from the data, and picks that follow the choice."""

from moveout.methods.datum.change import DatumChange
from moveout.methods.datum.choosing import changed_datum, suggest_datum
from moveout.methods.datum.session import DatumSession, with_datum
from moveout.methods.datum.warnings import line_warnings
