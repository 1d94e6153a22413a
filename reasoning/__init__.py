"""Surnia."""
