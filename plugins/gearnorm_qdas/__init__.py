"""A lot as a Q-DAS file, which quality systems import."""
