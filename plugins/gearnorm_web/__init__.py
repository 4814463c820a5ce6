"""A local page on which to check a unit with no terminal."""
