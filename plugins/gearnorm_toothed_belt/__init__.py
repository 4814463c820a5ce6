"""A toothed belt on two pulleys."""
