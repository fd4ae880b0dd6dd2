"""Toldi's theory, taught on models that need no file."""
