"""Which part of the drive a line or a nick is laid to."""
