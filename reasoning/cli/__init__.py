"""The `surnia` commands. They never load Qt."""
