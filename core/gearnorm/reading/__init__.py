"""Files as test stands save them, read into channels of numbers."""
