"""Reflectivity against angle, along reflectors picked on one shot's image."""
