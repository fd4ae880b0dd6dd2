"""Icons and texts, read with importlib.resources."""
