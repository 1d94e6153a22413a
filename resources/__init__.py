"""Examples, icons and themes."""
