"""From stacking slowness to interval slowness, after Toldi."""
