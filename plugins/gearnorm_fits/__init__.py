"""Tooth thickness and centre-distance fits, and the backlash that they give."""
