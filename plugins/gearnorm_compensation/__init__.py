"""Tables that cancel the part of a drive's error that repeats."""
