"""Encoder pulses to an error curve, as a stream: samples, edges, counts, and the two shafts paired."""
