"""A rack and pinion."""
