"""Text editing: the panes, and what is drawn in and around them."""
