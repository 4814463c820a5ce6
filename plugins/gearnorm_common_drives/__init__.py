"""Bevel pairs, toothed belts and racks."""
