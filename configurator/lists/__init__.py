"""Parts lists as files: reading their rows, finding their columns and codes, writing them back."""
