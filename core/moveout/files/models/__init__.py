"""Files of models and images in depth."""
