"""Model earths and the lines recorded over them."""
