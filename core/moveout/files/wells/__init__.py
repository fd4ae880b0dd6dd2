"""Check-shots, sonic logs and tops, as tables and as LAS."""
