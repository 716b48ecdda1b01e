"""The four published methods, as their papers describe them."""
