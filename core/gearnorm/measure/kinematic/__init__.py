"""The kinematic test: an error curve or a spectrum, and the sizes that it shows."""
