"""The test kinds: each turns a recording into evidence, which says how large a measurand is."""
