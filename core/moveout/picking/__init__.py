"""Automatic picking and horizon tracking."""
