"""The `.hkb` language: tokens, parser and printer."""
