"""The model proved on the data, and residual statics."""
