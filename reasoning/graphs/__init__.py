"""Graphs of knowledge bases and of results, and where to draw their parts. Nothing here needs Qt."""
