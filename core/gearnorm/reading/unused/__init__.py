"""What a file holds and the test did not use, and whether that could change the verdict."""
