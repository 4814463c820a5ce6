"""The hysteresis test: torque against angle, with one shaft locked.

The files, in the order that data goes through them:

- `kind.py` declares the test, and `options.py` what it can be asked.
- `readings.py` reads the torque and the angle, and mends lone spikes of the torque.
- `sweeps.py` cuts the record where the load turns back, and fits each sweep with a monotone curve.
- `branches.py` holds such a curve, and says how far the angle can be out between its readings.
- `closing.py` joins sweeps into closed loops, and names them.
- `loops.py` gives one loop's width, lost motion and stiffness.
- `zero.py` finds where a loop itself puts the zero of torque, and `lag.py` how late the torque's channel is.
- `estimates.py` takes each figure from the worst loop, with its doubts.
- `evidence.py` runs those steps, and adds the notes, the table and the chart.
"""
