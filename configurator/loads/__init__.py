"""The load case, the mechanics, and a module for each calculation method."""
