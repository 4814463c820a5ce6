"""From the bytes of a file to a Recording: its lines or sheets, their layout, and their rows as numbers."""
