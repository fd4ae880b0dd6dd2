"""The frozen types that every other part passes around."""
