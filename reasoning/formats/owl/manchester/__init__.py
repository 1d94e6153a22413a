"""Manchester syntax."""
