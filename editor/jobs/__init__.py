"""Work that runs outside the interface thread, in warm worker processes."""
