"""Help with writing, finding and changing. The knowledge behind it is in `reasoning.assist`."""
