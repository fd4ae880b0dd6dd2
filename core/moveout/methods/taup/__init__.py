"""A shot or a CMP in τ–p, with what the dip filter keeps and removes."""
