"""Immutable values for everything a knowledge base can say. Imports nothing else of Surnia."""
