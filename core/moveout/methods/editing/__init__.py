"""Edits of many picks at once, each with an account of what it would do."""
