"""The play test: backlash from angles alone, with no torque channel.

The files, in the order that data goes through them:

- `kind.py` declares the test, `options.py` what it can be asked, `roles.py` its columns, and `needs.py` what to record.
- `readings.py` reads the shaft's angle and, if the shaft was sent to targets, those. `resolution.py` finds the
  step in which the angle was read.
- `rocking.py` measures a shaft that was rocked from flank to flank, and `approaches.py` one that was sent to the same
  targets from both sides. Either gives a `Backlash` (`backlash.py`).
- `holding.py` adds what the shaft does while a target is held.
- `evidence.py` runs those steps, and adds the doubts, the notes and the chart.
"""
