"""Start Surnia: with a command, the command line; without one, the editor."""
