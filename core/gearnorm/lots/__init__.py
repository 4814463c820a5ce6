"""Many units at once: finding them, running them, and their statistics."""
