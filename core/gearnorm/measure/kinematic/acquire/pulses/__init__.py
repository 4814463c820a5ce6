"""From encoder pulses to an error curve. A waveform goes through in blocks, so that its length costs no memory.

The files, in the order that data goes through them:

- `curve.py` runs the steps below, and turns the counts into a Curve. Its `read_pulse_curve` is the way in.
- `wiring.py` reads which columns belong to which encoder.
- `sources.py` feeds a file's waveforms, or its lists of edge times, to the next steps.
- `edges.py` finds each signal's two levels, and times its edges. They go on as a `Train` (`train.py`).
- `glitches.py` removes what is too short to be a pulse.
- `counting.py` counts one encoder's edges into positions, with `quadrature.py` for a pair of channels.
- `slips.py` finds lost and extra pulses and mends the count, with `rough.py` where the speed swings widely.
- `pairing.py` takes the input's position at each edge of the output.
- `closure.py` undoes the mending of the output's count if the curve closes after a turn only without it.
"""
