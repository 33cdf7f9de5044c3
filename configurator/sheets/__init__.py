"""A Report on paper: the drawing, and the calculation sheet."""
