"""Tables and trees of results."""
