"""Positioning of a rotary axis, by ISO 230-2."""
