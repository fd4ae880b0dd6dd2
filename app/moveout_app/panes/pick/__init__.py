"""The gather, its hyperbolic spectrum, and what follows from the picks."""
