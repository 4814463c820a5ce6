"""The hysteresis test: torque against angle, with one shaft locked.

The files, in the order that data goes through them:

- `kind.py` declares the test, `options.py` what it can be asked, `roles.py` its columns, and `needs.py` what to record.
  `ranges.py` has the torques between which a limit defines a figure.
- `readings.py` reads the torque and the angles, and mends lone spikes of the torque. `twist.py` takes out the input's
  angle and the fixture's twist.
- `sizes.py` sets apart the stretches that hold much smaller loops, and `reversals.py` finds where the load turns back.
- `sweeps.py` fits each sweep between two reversals with a monotone curve.
- `branches.py` holds such a curve, and says how far the angle can be out between its readings.
- `closing.py` joins sweeps into closed loops, and names them.
- `loops.py` gives one loop's width, lost motion and stiffness.
- `zero.py` finds where a loop itself puts the zero of torque, and `lag.py` how late the torque's channel is.
- `widths.py` and `stiffness.py` take each figure from the worst loop, with its doubts. `faults.py` has those that they
  share, and `stand_terms.py` adds those of the drift, the zero, the lag and an input that moves.
- `evidence.py` runs those steps, and adds `notes.py` and `table_and_chart.py`.
"""
