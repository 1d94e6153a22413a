"""The semantics, behind `base.Reasoner` and listed in `registry`."""
