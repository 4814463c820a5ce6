"""Bevel gear pairs."""
