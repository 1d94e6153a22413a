"""The OBO flat file format, which is only read."""
