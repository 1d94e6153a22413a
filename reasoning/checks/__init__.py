"""Checks that need no solving: safeness, stratification, fragments and lints."""
