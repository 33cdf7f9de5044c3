"""From options to what is still possible."""
