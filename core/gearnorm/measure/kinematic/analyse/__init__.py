"""Step 3: from the passes of each direction to its lines and figures."""
