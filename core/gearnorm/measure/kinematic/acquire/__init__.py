"""Step 1: from a recording's columns to a Curve or a Spectrum."""
