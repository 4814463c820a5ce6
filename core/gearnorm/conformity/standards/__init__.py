"""Standards: how they are found and loaded, and the requirements that they set for a drive."""
