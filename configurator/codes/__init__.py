"""Text to options, and options to text."""
