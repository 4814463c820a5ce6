"""The units and stands of benchmarks/spoiled_records.py, with a module for each kind of test.

trials.py       what every kind shares: the draw of a unit, its limits, and the call that judges it
channels.py     what a faulty sensor or logger does to a column of readings
drives.py       a drive of any type, and its true kinematic error
curves.py  spectra.py  loops.py  play.py  positioning.py  wheels.py  starts.py  runs.py
                each has `trial(draw)`, which makes one unit and its record
"""
