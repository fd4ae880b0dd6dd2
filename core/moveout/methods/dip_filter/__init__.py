"""The slant stack, its inverses, and the dip filter that is made of them."""
